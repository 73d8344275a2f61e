// The page's texts, dates and numbers in the chosen language.
const Words = (() => {
  const texts = JSON.parse(document.getElementById("texts").textContent);
  const DAY_MS = 24 * 3600 * 1000;
  const two = (number) => String(number).padStart(2, "0");
  let language = document.documentElement.lang;

  function remembered(name, value) {
    try {
      if (value) localStorage.setItem(`barn-${name}`, value);
      return localStorage.getItem(`barn-${name}`);
    } catch {
      return value;
    }
  }

  function choose(code) {
    if (code in texts) document.documentElement.lang = language = remembered("language", code);
  }

  // A choice made here holds until another is made on the site's other pages.
  function followSite(code) {
    const before = remembered("site-language");
    remembered("site-language", code);
    if (before && before !== code) choose(code);
  }

  function say(key, values = {}) {
    let text = texts[language][key] ?? key;
    if (typeof text !== "string") text = text[new Intl.PluralRules(language).select(values.count)] ?? text.other;
    return text.replace(/%\((\w+)\)s/g, (_, name) => values[name]);
  }

  const dayOf = (time) => `${time.getFullYear()}-${two(time.getMonth() + 1)}-${two(time.getDate())}`;

  // With the phone's offset, since the day of a breeding is the barn's day.
  function stamp(time) {
    const east = -time.getTimezoneOffset();
    const local = new Date(time.getTime() + east * 60_000).toISOString().slice(0, -1);
    return `${local}${east < 0 ? "-" : "+"}${two(Math.floor(Math.abs(east) / 60))}:${two(Math.abs(east) % 60)}`;
  }

  choose(remembered("language"));
  return {
    say,
    choose,
    followSite,
    stamp,
    current: () => language,
    others: () => Object.keys(texts).filter((code) => code !== language).map((code) => [code, texts[code].language]),
    today: () => dayOf(new Date()),
    day: (day) => new Date(`${day}T12:00`).toLocaleDateString(language, { day: "numeric", month: "short" }),
    time: (time) => new Date(time).toLocaleString(`${language}-US`, { day: "numeric", month: "short", hour: "numeric", minute: "2-digit" }),
    // Short enough for one line, so that losing the signal moves no button.
    briefly(time) {
      const parts = dayOf(new Date(time)) === dayOf(new Date()) ? { hour: "numeric", minute: "2-digit" } : { day: "numeric", month: "short" };
      return new Date(time).toLocaleString(`${language}-US`, parts);
    },
    // In days however many, as a cow's cycle is counted.
    ago(day) {
      const days = Math.round((Date.parse(day) - Date.parse(dayOf(new Date()))) / DAY_MS);
      return new Intl.RelativeTimeFormat(language, { numeric: days < -1 ? "always" : "auto" }).format(days, "day");
    },
  };
})();
