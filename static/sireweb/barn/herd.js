// The herd as this phone knows it: the site's copy, with the records that the copy does not show yet.
class Herd {
  constructor(copy) {
    const { name, plan, straws, cows } = JSON.parse(copy.text);
    Object.assign(this, { tag: copy.tag, name, plan, straws, records: [] });
    this.cows = cows.map(([id, number, name, pen, status, day, straw, choices, isClose]) => ({
      id, number, name, pen, status, choices, isClose,
      last: day && { day, straw: straws[straw] },
      plain: Herd.plain(number),
    }));
    this.pens = [...new Set(this.cows.map((cow) => cow.pen))].filter(Boolean);
    this.pens.sort(new Intl.Collator("en", { numeric: true }).compare);
    this.hasLetters = this.cows.some((cow) => cow.name || /\D/.test(cow.plain));
  }

  // A tag's 0412 is cow 412.
  static plain(text) {
    return text.toLowerCase().replace(/[\s.#-]/g, "").replace(/^0+(?=.)/, "");
  }

  static isSame(one, other) {
    return one?.bull === other.bull && one.sexed === other.sexed;
  }

  // The cow with just this number, if there is one alone, and the others that it could mean.
  find(text, pen) {
    const plain = Herd.plain(text);
    if (!plain) return { others: this.cows.filter((cow) => (!pen || cow.pen === pen) && this.now(cow).status !== "gone") };
    const [exact, starting, ending, named] = [[], [], [], []];
    const name = text.trim().toLowerCase();
    for (const cow of this.cows) {
      if (cow.plain === plain) exact.push(cow);
      else if (cow.plain.startsWith(plain)) starting.push(cow);
      else if (cow.plain.endsWith(plain)) ending.push(cow);
      else if (cow.name.toLowerCase().includes(name)) named.push(cow);
    }
    const cow = exact.length === 1 ? exact.pop() : undefined;
    return { cow, others: [...exact, ...starting, ...ending, ...named] };
  }

  // Records that the copy lacks, and undone ones that it still has.
  follow(records) {
    this.records = records.filter((record) => record.state !== "refused" && record.undone === record.inCopy);
    this.touched = new Set(this.records.map((record) => record.cow.id));
  }

  now(cow) {
    if (!this.touched.has(cow.id)) return cow;
    const hers = this.records.filter((record) => record.cow.id === cow.id);
    const now = { ...cow, ...hers.find((record) => record.undone)?.before };
    for (const record of hers.filter((record) => !record.undone)) {
      now.status = record.status ?? "bred";
      if (record.straw) now.last = { day: record.at.slice(0, 10), straw: record.straw };
    }
    return now;
  }

  // null where the tank does not say.
  left(straw) {
    if (straw.left === null) return null;
    const used = this.records.filter((record) => Herd.isSame(record.straw, straw));
    return Math.max(0, used.reduce((left, record) => left + (record.undone ? 1 : -1), straw.left));
  }
}
