// What a phone keeps, for the pages and their workers. Phones hold this across releases, so only add to it.
//   entrances: each barn address opened here, with the herd that it leads to
//   copies:    each herd as the site last gave it
//   records:   taps in their order, each "waiting", "sent" or "refused"
const Store = (() => {
  const TABLES = ["entrances", "copies", "records"];
  const SENT_KEPT_MS = 36 * 3600 * 1000;
  let opening;

  const result = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });

  async function open() {
    const request = indexedDB.open("sireweb-barn", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("entrances", { keyPath: "address" });
      request.result.createObjectStore("copies", { keyPath: "herd" });
      request.result.createObjectStore("records", { keyPath: "id", autoIncrement: true });
    };
    const database = await result(request);
    database.onclose = database.onversionchange = () => {
      database.close();
      opening = undefined;
    };
    return database;
  }

  // All of `work` happens or none of it, and it is on the disk before this returns.
  async function atomically(mode, work) {
    let transaction;
    try {
      transaction = (await (opening ??= open())).transaction(TABLES, mode, { durability: "strict" });
    } catch {
      // A phone may drop the connection while the page sleeps.
      transaction = (await (opening = open())).transaction(TABLES, mode, { durability: "strict" });
    }
    const finished = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    const tables = Object.fromEntries(TABLES.map((name) => [name, transaction.objectStore(name)]));
    return (await Promise.all([work(tables), finished]))[0];
  }

  const write = (work) => atomically("readwrite", work);

  // An address that has been closed has no herd, but still has the records that it could not send.
  const read = (address) =>
    atomically("readonly", async ({ entrances, copies, records }) => {
      const entrance = await result(entrances.get(address));
      const own = (record) => (entrance ? record.herd === entrance.herd : record.address === address && record.state !== "sent");
      return {
        entrance,
        copy: entrance && (await result(copies.get(entrance.herd))),
        records: (await result(records.getAll())).filter(own),
      };
    });

  const add = (record) => write(({ records }) => result(records.add(record)));
  const remove = (id) => write(({ records }) => result(records.delete(id)));

  // `changes` gets each record as it is now, and gives the fields to set.
  const change = (ids, changes) =>
    write(async ({ records }) => {
      for (const id of ids) {
        const record = await result(records.get(id));
        if (record) records.put({ ...record, ...changes(record) });
      }
    });

  // `sent` are the records that the site had when it was asked for this copy.
  const keep = (entrance, copy, sent) =>
    write(async ({ entrances, copies, records }) => {
      const earlier = await result(entrances.get(entrance.address));
      if (earlier && earlier.herd !== entrance.herd) copies.delete(earlier.herd);
      entrances.put(entrance);
      if (copy) copies.put(copy);
      for (const { id, undone } of sent) {
        const record = await result(records.get(id));
        if (record?.state === "sent" && Date.now() - Date.parse(record.at) > SENT_KEPT_MS) records.delete(id);
        else if (record && record.inCopy === undone) records.put({ ...record, inCopy: !undone });
      }
    });

  // Clears the entrances that `isClosed` picks, and each herd that no other leads to. Unsent records stay.
  async function forget(isClosed) {
    await write(async ({ entrances, copies, records }) => {
      const herds = new Set();
      for (const entrance of await result(entrances.getAll())) {
        if (isClosed(entrance)) entrances.delete(entrance.address);
        else herds.add(entrance.herd);
      }
      for (const herd of await result(copies.getAllKeys())) if (!herds.has(herd)) copies.delete(herd);
      for (const record of await result(records.getAll())) {
        if (record.state === "sent" && !herds.has(record.herd)) records.delete(record.id);
      }
    });
  }

  return { read, add, remove, change, keep, forget };
})();
