// The barn view: holds the state, answers taps, and keeps in contact with the site.
(() => {
  const ADDRESS = location.pathname;
  const CONTACT_EVERY_MS = 60_000;
  const RETRY_EVERY_MS = 10_000;
  const DOUBLE_TAP_MS = 500;
  const LISTED = 18;
  const { say } = Words;
  const byId = (id) => document.getElementById(id);
  const box = byId("number");
  const fresh = { picked: null, justNow: null, showsOthers: false, listed: LISTED };
  const state = { ...fresh, records: [], pen: "", text: new URLSearchParams(location.search).get("cow") ?? "" };
  let shownCow, settling, isSaving;

  // An unchanged part is left alone, so that a contact takes nothing from under a thumb.
  function fill(id, children) {
    const [part, next] = [byId(id), Screens.make("div", children)];
    if (part.innerHTML === next.innerHTML) return;
    const focused = part.contains(document.activeElement) && document.activeElement;
    part.replaceChildren(...next.childNodes);
    if (!focused) return;
    const { action, value } = focused.dataset;
    const isTwin = (other) => (action === "language" || other.dataset.value === value) && other.dataset.action === action;
    (focused.id ? byId(focused.id) : [...part.querySelectorAll("button")].find(isTwin))?.focus({ preventScroll: true });
  }

  function show() {
    const { herd, text, picked } = state;
    const { cow, others } = !herd ? {} : picked ? { cow: herd.cows.find(({ id }) => id === picked), others: [] } : herd.find(text, state.pen);
    shownCow = cow && herd.now(cow);
    for (const element of document.querySelectorAll("[data-text]")) element.textContent = say(element.dataset.text);
    document.title = [say("title"), herd?.name, "Sireweb"].filter(Boolean).join(" · ");
    byId("herd").textContent = herd?.name ?? say("title");
    byId("search").hidden = !herd;
    byId("clear").hidden = !text;
    byId("keyboard").hidden = !herd?.hasLetters || Boolean(text);
    byId("keyboard").textContent = box.inputMode === "numeric" ? "ABC" : "123";
    byId("keyboard").setAttribute("aria-label", say(box.inputMode === "numeric" ? "letters" : "digits"));
    box.placeholder = say("number");
    fill("languages", Screens.languages());
    fill("standing", Screens.standing(state));
    fill("alerts", Screens.alerts(state));
    fill("found", herd ? Screens.found(state, shownCow, others) : []);
    fill("records", Screens.recordLists(state));
    fill("about", Screens.about(state));
  }

  async function load() {
    const { entrance, copy, records } = await Store.read(ADDRESS);
    if (copy?.tag !== state.herd?.tag) {
      const before = state.herd;
      state.herd = copy && new Herd(copy);
      if (before && state.herd && before.plan?.id !== state.herd.plan?.id) {
        state.hasNewPlan = true;
        settle();
      }
    }
    state.herd?.follow(records);
    Object.assign(state, { entrance, records });
    show();
  }

  function storageFailed(error) {
    console.error(error);
    state.notSaved = true;
    show();
    scrollTo(0, 0);
  }

  // The second half of a double tap must not land on whatever the first put under the thumb.
  function settle() {
    document.body.classList.add("settling");
    clearTimeout(settling);
    settling = setTimeout(() => document.body.classList.remove("settling"), DOUBLE_TAP_MS);
  }

  let [isInContact, wanted, lastTried] = [false, null, 0];

  // One at a time. Whatever is asked for meanwhile makes one more.
  async function contact(withHerd = true) {
    wanted = { withHerd: withHerd || wanted?.withHerd };
    if (isInContact) return;
    isInContact = true;
    while (wanted) {
      const asked = wanted;
      wanted = null;
      await exchange(asked.withHerd).catch(storageFailed);
    }
    isInContact = false;
  }

  async function exchange(withHerd) {
    if (withHerd) lastTried = Date.now();
    const { problem, closed } = await Sync.run(ADDRESS, withHerd);
    // With no signal, a link that the site has closed stays closed.
    Object.assign(state, { problem, closed: problem ? state.closed : closed });
    await load();
    if (problem || closed || !withHerd || !state.entrance) return;
    Words.followSite(state.entrance.language);
    show();
    keepPage();
  }

  function contactIfDue() {
    const wait = state.problem ? 0 : CONTACT_EVERY_MS;
    if (!document.hidden && !isInContact && !state.closed && Date.now() - lastTried >= wait) contact();
  }

  // Says that the page opens with no signal only once a worker holds it.
  async function keepPage() {
    if (state.offline) return;
    if (navigator.serviceWorker) {
      try {
        await navigator.serviceWorker.register("worker.js");
        await navigator.serviceWorker.ready;
        state.offline = "ready";
      } catch (error) {
        if (error.name !== "TypeError") state.offline = "no_worker"; // a lost signal is tried again
      }
    } else {
      state.offline = isSecureContext ? "no_worker" : "needs_https";
    }
    show();
  }

  // Nothing shows as recorded until the phone has stored it.
  async function save(work) {
    if (isSaving) return;
    isSaving = true;
    try {
      await work();
      state.notSaved = false;
      await load();
    } catch (error) {
      storageFailed(error);
      return;
    } finally {
      isSaving = false;
      settle();
    }
    if (state.closed) return;
    contact(false);
    if (state.problem) navigator.storage?.persist?.(); // or a full phone may drop what waits
    // Where the browser can, it sends what waits even after the page is closed.
    navigator.serviceWorker?.ready.then((worker) => worker.sync?.register("records")).catch(() => {});
  }

  async function record(cow, fact) {
    const key = Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
    await save(async () => {
      await Store.add({
        ...fact,
        key,
        herd: state.entrance.herd,
        address: ADDRESS,
        cow: { id: cow.id, number: cow.number },
        before: { status: cow.status, last: cow.last },
        at: Words.stamp(new Date()),
        state: "waiting",
        undone: false,
        inCopy: false,
      });
      Object.assign(state, { justNow: key, showsOthers: false, hasNewPlan: false });
      navigator.vibrate?.(60);
    });
    scrollTo(0, 0);
    byId("receipt")?.focus({ preventScroll: true });
  }

  function confirmed(...question) {
    const dialog = byId("question");
    fill("question", Screens.question(...question));
    dialog.returnValue = "";
    dialog.showModal();
    return new Promise((resolve) => {
      dialog.onclose = () => {
        settle();
        resolve(dialog.returnValue === "yes");
      };
    });
  }

  function search(text, picked = null) {
    Object.assign(state, fresh, { text: text.trim(), picked });
    show();
  }

  const actions = {
    async breed(place) {
      const cow = shownCow;
      const { bull, sexed, name, semen } = state.herd.straws[place];
      const doubts = [
        Screens.warning(cow),
        cow.last?.day === Words.today() && say("warn_today"),
        bull === cow.sire && say("her_sire"),
      ].filter(Boolean);
      if (doubts.length && !(await confirmed(say("cow", { number: cow.number }), doubts, "back", "anyway"))) return;
      await record(cow, { straw: { bull, sexed, name, semen } });
    },
    status: (status) => status !== shownCow.status && record(shownCow, { status }),
    undo: (id) => save(() => Store.change([Number(id)], () => ({ undone: true, state: "waiting" }))),
    retry: (id) => save(() => Store.change([Number(id)], () => ({ state: "waiting" }))),
    async discard(id) {
      const record = Screens.told(state.records.find((record) => record.id === Number(id)));
      if (await confirmed(say("discard"), [say("discard_sure", { record })], "keep", "discard")) await save(() => Store.remove(Number(id)));
    },
    pick(id) {
      const cow = state.herd.cows.find((cow) => cow.id === Number(id));
      search((box.value = cow.number), cow.id);
      scrollTo(0, 0);
      byId("cow").focus({ preventScroll: true });
    },
    // Someone who picks from the list goes back to it, with no keyboard over it.
    next() {
      const wasTyped = !state.picked;
      search((box.value = ""));
      if (wasTyped) box.focus();
    },
    others() {
      state.showsOthers = !state.showsOthers;
      show();
    },
    more() {
      state.listed *= 3;
      show();
    },
    language(code) {
      Words.choose(code);
      show();
    },
    install() {
      state.installer.prompt();
      state.installer = null;
      show();
    },
  };

  document.addEventListener("click", (event) => {
    const { action, value } = event.target.closest("[data-action]")?.dataset ?? {};
    if (!action) return;
    settle();
    actions[action](value);
  });
  document.addEventListener("change", (event) => {
    if (event.target.id !== "pen") return;
    Object.assign(state, { pen: event.target.value, listed: LISTED });
    show();
  });
  box.addEventListener("input", () => search(box.value));
  box.addEventListener("focus", () => box.select());
  byId("clear").addEventListener("click", actions.next);
  byId("keyboard").addEventListener("click", () => {
    box.inputMode = box.inputMode === "numeric" ? "text" : "numeric";
    show();
    box.focus();
  });
  byId("search").addEventListener("submit", (event) => {
    event.preventDefault();
    byId("cow")?.focus({ preventScroll: true }); // puts the keyboard away
  });
  addEventListener("beforeinstallprompt", (event) => {
    state.installer = event;
    show();
  });
  addEventListener("online", () => contact());
  addEventListener("offline", () => contact());
  document.addEventListener("visibilitychange", () => document.hidden || contact());
  setInterval(contactIfDue, RETRY_EVERY_MS);

  box.value = state.text;
  if (navigator.serviceWorker?.controller) state.offline = "ready";
  load().then(() => contact(), storageFailed);
})();
