// Builds each part of the page from the state. Users' text only ever becomes text nodes.
const Screens = (() => {
  const { say } = Words;
  const STATUSES = ["open", "bred", "pregnant", "dry", "do_not_breed", "gone"];
  const OTHER_MATCHES = 6;
  const RECENT = 30;

  // make("p.note.error", {role: "alert"}, "Text", child): children that are false or empty are left out.
  function make(selector, ...children) {
    const [tag, ...classes] = selector.split(".");
    const element = document.createElement(tag);
    if (classes.length) element.className = classes.join(" ");
    if (children[0]?.constructor === Object) {
      for (const [name, value] of Object.entries(children.shift())) {
        if (value !== false && value !== undefined) element.setAttribute(name, value);
      }
    }
    element.append(...children.flat(Infinity).filter(Boolean));
    return element;
  }

  // `action` names a function in app.js, which gets `value`.
  const button = (style, action, value, label, attributes = {}) =>
    make(`button${style}`, { type: "button", "data-action": action, "data-value": value, ...attributes }, label);

  const bullName = (straw) => (straw.semen === "conventional" ? straw.name : `${straw.name} (${say(`semen_${straw.semen}`).toLowerCase()})`);

  function described(record) {
    const number = record.cow.number;
    if (record.straw) return say("recorded", { number, bull: bullName(record.straw) });
    return say("status_set", { number, status: say(`status_${record.status}`) });
  }

  const told = (record) => (record.undone ? say("undone", { record: described(record) }) : described(record));

  function languages() {
    return Words.others().map(([code, name]) => button("", "language", code, name, { lang: code }));
  }

  function standing({ herd, records, entrance, problem }) {
    if (!herd) return [];
    const { plan } = herd;
    const count = records.filter((record) => record.state === "waiting").length;
    return [
      make("span", plan ? say(plan.approved ? "plan_approved" : "plan", { version: plan.version, day: Words.day(plan.day) }) : say("no_plan")),
      make(
        "span",
        make(count ? "strong.waiting" : "strong", count ? say("waiting", { count }) : say("all_sent")),
        problem && ` · ${say(problem, { time: Words.briefly(entrance.contact) })}`,
      ),
    ];
  }

  function alerts({ herd, records, closed, problem, notSaved, hasNewPlan }) {
    const count = records.filter((record) => record.state === "refused").length;
    const { signIn } = document.body.dataset;
    const next = new URLSearchParams({ next: location.pathname });
    return [
      notSaved && make("p.note.error", say("not_saved")),
      closed && make("div.note.warning", make("p", say(closed)), make("p", say("forgotten"))),
      closed && signIn && make("p", make("a.button", { href: `${signIn}?${next}` }, say("sign_in"))),
      !herd && !closed && !notSaved && make("p.note", say(problem ? "no_copy" : "loading")),
      herd && hasNewPlan && make("p.note", say("new_plan")),
      herd && count > 0 && make("p.note.error", make("a", { href: "#refused" }, say("refused", { count }))),
    ];
  }

  function stock(herd, straw) {
    const count = herd.left(straw);
    if (count === null) return null;
    if (count > straw.low) return make("p.stock", say("left", { count }));
    return make("p.stock.low", count ? say("few_left", { count }) : say("none_left"));
  }

  function choice(herd, cow, place, rank) {
    const straw = herd.straws[place];
    const isDone = cow.last?.day === Words.today() && Herd.isSame(cow.last.straw, straw);
    const label = say(rank === 1 ? "record" : "record_short");
    return make(
      rank === 1 ? "section.card.choice.first" : "section.card.choice",
      make(
        "div",
        rank && make("h3", say(`choice_${rank}`)),
        make("p.bull", straw.name),
        make("p.code", straw.code !== straw.name && make("span", straw.code), " ", make(`span.badge.${straw.semen}`, say(`semen_${straw.semen}`))),
        stock(herd, straw),
        straw.bull === cow.sire ? make("p.stock.low", say("her_sire")) : rank === 1 && cow.isClose && make("p.stock.low", say("close")),
      ),
      isDone
        ? make("p.done", say("recorded_today"))
        : button(rank === 1 ? "" : ".quiet", "breed", place, label, { "aria-label": say("record_with", { bull: bullName(straw) }) }),
    );
  }

  function lastBreeding({ last }) {
    if (!last) return say("never_bred");
    const when = { ago: Words.ago(last.day), day: Words.day(last.day) };
    return last.straw ? say("last_bred", { ...when, bull: bullName(last.straw) }) : say("last_bred_to_unknown", when);
  }

  const statusBadge = ({ status }) => status && make(`span.badge.is-${status}`, say(`status_${status}`));
  const warning = ({ status }) => (["pregnant", "dry", "do_not_breed", "gone"].includes(status) ? say(`warn_${status}`) : "");

  function receipt(record) {
    return make(
      record.undone ? "div.note.receipt" : "div.note.success.receipt",
      make("p", { id: "receipt", tabindex: -1 }, told(record)),
      !record.undone && button(".quiet", "undo", record.id, say("undo")),
      button("", "next", "", say("next")),
    );
  }

  function cowCard({ herd, records, justNow, showsOthers }, cow) {
    const record = records.find(({ key, state }) => key === justNow && state !== "refused");
    const others = [...herd.straws.keys()].filter((place) => herd.straws[place].offered && !cow.choices.includes(place));
    const statuses = STATUSES.map((status) =>
      button(status === cow.status ? "" : ".quiet", "status", status, say(`status_${status}`), { "aria-pressed": String(status === cow.status) }),
    );
    return make(
      "article",
      make(
        "div.cow",
        make("h2", { id: "cow", tabindex: -1 }, say("cow", { number: cow.number })),
        cow.name && make("span", cow.name),
        cow.pen && make("span", say("in_pen", { pen: cow.pen })),
        statusBadge(cow),
      ),
      record ? receipt(record) : make("p.last", lastBreeding(cow)),
      warning(cow) && make("p.note.error", warning(cow)),
      cow.choices.length ? cow.choices.map((place, index) => choice(herd, cow, place, index + 1)) : make("p.note.warning.no-bull", say("no_bull")),
      others.length > 0 && button(".quiet.wide", "others", "", say("others"), { "aria-expanded": String(showsOthers) }),
      showsOthers && [make("p.note.warning", say("others_unchecked")), others.map((place) => choice(herd, cow, place))],
      make("fieldset.statuses", make("legend", say("status")), make("div", statuses)),
    );
  }

  function tiles(herd, cows, most) {
    const tile = (cow) => {
      const bull = herd.straws[cow.choices[0]];
      return button(".quiet", "pick", cow.id, [make("strong", cow.number), " ", make("span", bull?.name ?? say("no_bull_short")), " ", statusBadge(herd.now(cow))]);
    };
    return make("div.tiles", cows.slice(0, most).map(tile));
  }

  function penPicker(herd, chosen) {
    const option = (pen) => make("option", { value: pen, selected: pen === chosen }, pen ? say("in_pen", { pen }) : say("all_pens"));
    return make("select", { id: "pen", "aria-label": say("pen") }, ["", ...herd.pens].map(option));
  }

  function found(state, cow, others) {
    const { herd, text, pen, listed } = state;
    if (cow) return [cowCard(state, cow), others.length > 0 && [make("h2", say("also")), tiles(herd, others, OTHER_MATCHES)]];
    if (!herd.cows.length) return [make("p.note", say("no_cows"))];
    if (text && !others.length) return [make("p.note.warning", { role: "status" }, say("no_match", { text }))];
    return [
      !text && make("div.picking", make("h2", say("pick")), herd.pens.length > 0 && penPicker(herd, pen)),
      tiles(herd, others, listed),
      others.length > listed && button(".quiet.wide", "more", "", say("more")),
    ];
  }

  function recordLine(record, remark, ...buttons) {
    return make("li", make("p", make("strong", told(record)), make("small", `${Words.time(record.at)}${remark && ` · ${remark}`}`)), buttons);
  }

  function recordLists({ herd, records, closed }) {
    const discard = (record) => button(".quiet", "discard", record.id, say("discard"));
    if (!herd) {
      if (!closed || !records.length) return [];
      const lines = records.map((record) => recordLine(record, "", discard(record)));
      return [make("h2", say("unsent", { count: records.length })), make("p", say("unsent_help")), make("ul.records", lines)];
    }
    const refused = records.filter((record) => record.state === "refused");
    const rest = records.filter((record) => record.state !== "refused").reverse();
    const recent = rest.filter((record, place) => place < RECENT || record.state === "waiting");
    const refusedLine = (record) => recordLine(record, say(`refused_${record.refusal}`), button(".quiet", "retry", record.id, say("retry")), discard(record));
    const recentLine = (record) => recordLine(record, say(`state_${record.state}`), !record.undone && button(".quiet", "undo", record.id, say("undo")));
    return [
      refused.length > 0 && [make("h2", { id: "refused" }, say("refused", { count: refused.length })), make("ul.records.refused", refused.map(refusedLine))],
      recent.length > 0 && [make("h2", say("recent")), make("ul.records", recent.map(recentLine))],
    ];
  }

  function about({ herd, entrance, offline, installer }) {
    if (!herd) return [];
    const canInstall = offline === "ready" && !matchMedia("(display-mode: standalone)").matches;
    return [
      make("p", say("who", { name: entrance.who })),
      offline && make(offline === "ready" ? "p" : "p.note.warning", say(offline)),
      canInstall && (installer ? button(".quiet.wide", "install", "", say("install")) : make("p", say("install_help"))),
    ];
  }

  // The safe answer comes first, and has the focus.
  function question(heading, texts, no, yes) {
    return [
      make("h2", { id: "asked" }, heading),
      texts.map((text) => make("p", text)),
      make("form", { method: "dialog" }, make("button", { value: "" }, say(no)), make("button.quiet", { value: "yes" }, say(yes))),
    ];
  }

  return { make, languages, standing, alerts, found, recordLists, about, question, warning, told };
})();
