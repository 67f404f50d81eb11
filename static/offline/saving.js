// The "Save" buttons, and keeping what is saved confirmed and up to date while there is a signal.
(() => {
  const RECHECK = 60_000;
  const buttons = document.querySelectorAll(".save");
  const signOut = document.querySelector("form.sign-out");
  const reader = signOut?.dataset.reader ?? "";
  const live = !document.getElementById("saved-copy");
  const here = Copies.keyOf(location.href);

  if (!("serviceWorker" in navigator && "caches" in self)) {
    for (const each of buttons) {
      each.textContent = "This browser cannot save copies here. It needs an https address, outside a private window.";
      each.hidden = false;
    }
    return;
  }

  // `wish` is what the button asked for, and is kept with the set so that it can be asked again.
  async function save(wish, owner, progress) {
    const began = Date.now();
    const plan = await (await Copies.get(wish.plan, owner)).json();
    const { watches, until, zone, railroad, groups, documents, extras } = plan;
    const title = wish.personal ? "My subdivisions" : plan.name;
    const record = { id: wish.id, wish, title, railroad, groups, documents, extras, watches, until, zone };
    const isPrivate = wish.personal || !plan.public;
    await Copies.save(record, [wish.page, ...plan.pages], isPrivate ? owner : "", began, progress);
  }

  function savedWords({ title, groups = [], missing = [], pages }) {
    if (!title) return `Saved on this device: ${pages.length} pages.`;
    const lacking = groups
      .flatMap((group) => group.items)
      .flatMap(({ name, extras }) => extras.map((extra) => ({ ...extra, of: name })))
      .filter(({ address }) => missing.includes(address))
      .map(({ name, of }) => `${name} (${of})`);
    return `Saved on this device: ${title}.${lacking.length ? ` Not saved: ${lacking.join(", ")}.` : ""}`;
  }

  const register = () =>
    navigator.serviceWorker.register("/service-worker.js", { updateViaCache: "none" });

  async function offer(paragraph) {
    const [button, status] = paragraph.children;
    const { plan, railroad, personal } = paragraph.dataset;
    const wish = { plan, page: here, personal: personal !== undefined };
    wish.id = wish.personal ? `${here} ${railroad}` : here;
    const ownSet = async () => (await Copies.sets()).find((set) => set.id === wish.id);
    const describe = async () => {
      const set = await ownSet();
      status.textContent = set ? savedWords(set) : "";
    };
    button.addEventListener("click", async () => {
      button.disabled = true;
      status.textContent = "Saving…";
      try {
        await register();
        await save(wish, reader, (done, all) => (status.textContent = `Saving ${done} of ${all}…`));
        await Copies.saveLibrary();
        await navigator.serviceWorker.ready;
        navigator.storage?.persist?.();
        await describe();
      } catch (error) {
        const why = error instanceof TypeError ? "the server cannot be reached" : error.message;
        const kept = (await ownSet().catch(() => null)) ? " The earlier copy is kept." : "";
        status.textContent = `Not saved: ${why}.${kept}`;
      }
      button.disabled = false;
    });
    // The subdivisions that he has chosen since are the ones to keep.
    const set = await ownSet().catch(() => null);
    paragraph.hidden = false;
    if (set && set.wish.plan !== plan) button.click();
    else if (set) await describe();
  }

  async function refresh(set) {
    const began = Date.now();
    // A set from release 8c91523 has no look-up, and is saved again to get one.
    let changed = began >= Date.parse(set.until) || !set.documents || Boolean(set.behind);
    try {
      for (const address of set.watches) {
        // An error here may only mean that the server has a new key: saving again will tell.
        const answer = await Copies.get(address, set.owner).then((got) => got.json(), () => ({}));
        changed ||= answer.changed !== false;
        if (answer.changed) await Copies.markBehind(set, began);
      }
      await (changed ? save(set.wish, set.owner) : Copies.confirm(set, began));
    } catch {
      // No answer, or a refusal of some page: the set keeps the time of its last confirmation.
    }
  }

  // One tab at a time, and not more often than is useful.
  const refreshAll = (age) =>
    navigator.locks.request("highball-refresh", async () => {
      for (const set of await Copies.sets()) {
        if (set.wish && Date.now() - set.confirmed >= age) await refresh(set);
      }
    });

  async function start() {
    if (live && "knowsReader" in document.body.dataset) {
      await Copies.readerIs(reader);
      if ((await caches.delete(Copies.SIGN_OUT_OWED)) && signOut) return signOut.submit();
    }
    if (live) buttons.forEach(offer);
    for (const name of ["online", "highball:changed"]) addEventListener(name, () => refreshAll(0));
    setInterval(() => document.hidden || refreshAll(RECHECK), RECHECK);
    if (live) await Promise.all([refreshAll(0), register()]);
  }

  // A browser may refuse storage, as some do in private windows. The live pages work without it.
  start().catch((error) => console.warn("Copies cannot be saved here.", error));
})();
