// Contact with the site: records go up, then the herd comes down. The site counts a key once, so resending is safe.
const Sync = (() => {
  const BATCH = 50;
  const PATIENCE_MS = 45_000;

  class Failure extends Error {
    constructor(outcome) {
      super("No contact");
      this.outcome = outcome;
    }
  }

  async function ask(url, options) {
    const stop = new AbortController();
    const timer = setTimeout(() => stop.abort(), PATIENCE_MS);
    let response, text;
    try {
      response = await fetch(url, { ...options, cache: "no-store", signal: stop.signal });
      text = await response.text();
    } catch {
      throw new Failure({ problem: "offline" });
    } finally {
      clearTimeout(timer);
    }
    // Only the site's own word counts. A proxy's error page or a Wi-Fi sign-in page changes nothing.
    const word = response.headers.get("Barn-Answer");
    if (word === "closed") throw new Failure({ closed: JSON.parse(text).reason });
    if (word !== "open") throw new Failure({ problem: "trouble" });
    return text;
  }

  async function send(address) {
    for (;;) {
      const { entrance, records } = await Store.read(address);
      const batch = records.filter((record) => record.state === "waiting").slice(0, BATCH);
      if (!entrance || !batch.length) return;
      const taps = batch.map(({ key, herd, cow, at, straw, status, undone }) => ({ key, herd, cow, at, straw, status, undone }));
      const text = await ask(`${address}records/`, {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify({ now: new Date().toISOString(), records: taps }),
      });
      const { refusals } = JSON.parse(text);
      await Store.change(batch.map((record) => record.id), (record) => {
        const place = batch.findIndex(({ id }) => id === record.id);
        if (record.undone !== batch[place].undone) return {}; // undone on its way, so it goes again
        return { state: refusals[place] ? "refused" : "sent", refusal: refusals[place] };
      });
    }
  }

  async function receive(address) {
    const { copy, records } = await Store.read(address);
    const headers = copy ? { "Barn-Copy": copy.tag } : {};
    const text = await ask(`${address}herd.json`, { headers });
    const { visitor, tag, herd } = JSON.parse(text);
    const sent = records.filter((record) => record.state === "sent");
    const fresh = herd && { herd: visitor.herd, tag, text: JSON.stringify(herd) };
    await Store.keep({ ...visitor, address, contact: Date.now() }, fresh, sent);
  }

  // The stored page and its worker go too, so that the address asks the site again.
  async function close(address) {
    await Store.forget((entrance) => entrance.address === address);
    if (!self.caches) return;
    for (const name of await caches.keys()) if (name.startsWith(`${address} `)) await caches.delete(name);
    await (self.registration ?? (await navigator.serviceWorker?.getRegistration(address)))?.unregister();
  }

  // Gives {}, {problem} or {closed}.
  async function run(address, withHerd) {
    try {
      await send(address);
      if (withHerd) {
        await receive(address);
        await send(address); // a new link takes over what an old one left unsent
      }
      return {};
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (error.outcome.closed) await close(address);
      return error.outcome;
    }
  }

  return { run };
})();
