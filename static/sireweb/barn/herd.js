// The herd as this phone knows it: the site's copy, with the records that the copy does not show yet.
class Herd {
  constructor(copy) {
    const { name, plan, straws, cows } = JSON.parse(copy.text);
    Object.assign(this, { tag: copy.tag, name, plan, straws, records: [] });
    this.cows = cows.map(([id, number, name, pen, status, day, straw, choices, isClose, sire, tags]) => ({
      id, number, name, pen, status, choices, isClose, tags,
      sire: straws[sire]?.bull,
      last: day && { day, straw: straws[straw] },
      plain: Herd.plain(number),
      digits: number.match(/^\D+0*(\d+)$/)?.[1] ?? "", // H-77 can be typed on a keypad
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
    const [exact, tagged, starting, ending, named] = [[], [], [], [], []];
    const name = text.trim().toLowerCase();
    for (const cow of this.cows) {
      // Her other IDs match whole, as a tag reader types them, or by their last four or more.
      const tags = plain.length < 4 ? [] : (cow.plainTags ??= cow.tags.map(Herd.plain));
      if (cow.plain === plain) exact.push(cow);
      else if (cow.digits === plain || tags.includes(plain)) tagged.push(cow);
      else if (cow.plain.startsWith(plain) || cow.digits.startsWith(plain)) starting.push(cow);
      else if (cow.plain.endsWith(plain) || tags.some((tag) => tag.endsWith(plain))) ending.push(cow);
      else if (cow.name.toLowerCase().includes(name)) named.push(cow);
    }
    const best = exact.length ? exact : tagged;
    const cow = best.length === 1 ? best.pop() : undefined;
    return { cow, others: [...exact, ...tagged, ...starting, ...ending, ...named] };
  }

  // Records that the copy lacks, and undone ones that it still has.
  follow(records) {
    this.records = records.filter((record) => record.state !== "refused" && record.undone === record.inCopy);
    this.counted = records.filter((record) => record.inCopy && !record.undone);
    this.touched = new Set(this.records.map((record) => record.cow.id));
  }

  now(cow) {
    if (!this.touched.has(cow.id)) return cow;
    const hers = this.records.filter((record) => record.cow.id === cow.id);
    const isLatest = ({ id }) => !this.counted.some((later) => later.cow.id === cow.id && later.id > id);
    const now = { ...cow, ...hers.find((record) => record.undone && isLatest(record))?.before };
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
