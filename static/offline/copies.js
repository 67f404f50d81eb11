// Saved copies, for pages and for the service worker.
//
// Each saved set of pages is a cache of its own, named for its owner (blank if it is public). Its
// record is written last, so a set that was cut short is never seen, and the old one stays whole.
self.Copies = (() => {
  const RECORD = "/offline/set.json";
  const LIBRARY = "/offline/";
  const BANNER = "<!--saved-copy-->";
  const ASSET = /\b(href|src)="(\/static\/[^"?#]+)"/g;
  const PDF = "application/pdf";
  const HOUR = 3600_000;
  const PATIENCE = 60_000;

  // The server said no. That is not the same as no answer.
  class Refusal extends Error {}
  // The server answered, with an error.
  class Failure extends Error {}

  const ownerOf = (name) => decodeURIComponent(name.split(":")[1]);
  const names = async () => (await caches.keys()).filter((name) => name.startsWith("highball:"));
  const readerOf = (html) => html.match(/<form class="sign-out"[^>]* data-reader="([^"]*)"/)?.[1] ?? "";

  // One address, however a form happened to spell it.
  function keyOf(address) {
    const url = new URL(address, location.origin);
    const query = new URLSearchParams([...url.searchParams].filter(([, value]) => value));
    query.sort();
    return url.pathname + (query.toString() && `?${query}`);
  }

  // Whole sets, the last saved first.
  async function sets() {
    const found = [];
    for (const name of await names()) {
      const record = await caches.match(RECORD, { cacheName: name });
      if (record) found.push({ ...(await record.json()), name, owner: ownerOf(name) });
    }
    return found.sort((a, b) => b.saved - a.saved);
  }

  // The copy of a page that was last confirmed.
  async function find(address) {
    let best = null;
    for (const set of await sets()) {
      const response = await caches.match(keyOf(address), { cacheName: set.name });
      if (!response) continue;
      const confirmed = Math.max(set.confirmed, response.headers.get("Confirmed"));
      if (!best || confirmed > best.confirmed) best = { set, response, confirmed };
    }
    return best;
  }

  async function get(address, owner) {
    const response = await fetch(address, {
      credentials: owner ? "same-origin" : "omit",
      headers: { "X-Saving-Copy": "1" }, // so that it does not become the reader's last trip
      cache: "no-cache",
      redirect: "manual",
      signal: AbortSignal.timeout(PATIENCE),
    });
    if (isRefusal(response)) throw new Refusal("the server refused it, so you may need to sign in");
    if (!response.ok) throw Object.assign(new Failure(`server error ${response.status}`), { status: response.status });
    return response;
  }

  const isRefusal = (response) =>
    response.type === "opaqueredirect" || [401, 403, 404, 410].includes(response.status);

  // Only a page that has a place for the banner, and is this owner's, may be kept.
  const mayKeep = (html, owner) => html.includes(BANNER) && readerOf(html) === owner;

  function keep(cache, address, html, from, confirmed) {
    const headers = { "Content-Type": "text/html; charset=utf-8", Confirmed: confirmed };
    headers["Content-Security-Policy"] = from.headers.get("Content-Security-Policy");
    return cache.put(keyOf(address), new Response(html, { headers }));
  }

  // A PDF, or a document for the look-up or the search.
  async function keepFile(cache, address, response, type, confirmed) {
    if (!response.headers.get("Content-Type")?.startsWith(type)) {
      throw new Error("the server sent the wrong file");
    }
    const headers = { "Content-Type": type, Confirmed: confirmed };
    const disposition = response.headers.get("Content-Disposition");
    if (disposition) headers["Content-Disposition"] = disposition.replace('filename="', "$&saved-");
    await cache.put(keyOf(address), new Response(await response.blob(), { headers }));
  }

  // The server prints a few PDFs at a time, and asks the others to wait.
  async function getExtra(address, owner, tries = 3) {
    try {
      return await get(address, owner);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (error.status !== 503 || tries === 1) return null;
      await new Promise((resolve) => setTimeout(resolve, 3000));
      return getExtra(address, owner, tries - 1);
    }
  }

  // An extra that the server cannot make is noted as missing: newer pages must not wait for it.
  async function fill(cache, addresses, { documents = [], extras = [] }, owner, began, progress) {
    const all = [...addresses, ...documents, ...extras];
    const assets = new Set();
    const [pages, missing] = [[], []];
    for (const [done, address] of all.entries()) {
      progress(done, all.length);
      const isExtra = extras.includes(address);
      const response = await (isExtra ? getExtra : get)(address, owner);
      if (!response) {
        missing.push(address);
        continue;
      }
      const isPdf = isExtra && response.headers.get("Content-Type") === PDF;
      if (isPdf || documents.includes(address)) {
        await keepFile(cache, address, response, isPdf ? PDF : "application/json", began);
        continue;
      }
      const html = await response.text();
      if (!mayKeep(html, owner)) throw new Error("the server sent the wrong page");
      for (const [, , asset] of html.matchAll(ASSET)) assets.add(asset);
      await keep(cache, address, html, response, began);
      pages.push({ address, title: html.match(/<title>([^<]*)/)[1] });
    }
    for (const asset of assets) await cache.put(asset, await get(asset, ""));
    return { pages, missing };
  }

  // Save a set whole, in place of any with the same id. `began` is when its pages were listed.
  async function save(record, addresses, owner, began, progress = () => {}) {
    const name = `highball:${encodeURIComponent(owner)}:${Date.now()}:${crypto.randomUUID()}`;
    const cache = await caches.open(name);
    try {
      const held = await fill(cache, [...new Set(addresses.map(keyOf))], record, owner, began, progress);
      await write(cache, { ...record, ...held, saved: began, confirmed: began });
    } catch (error) {
      await caches.delete(name);
      throw error;
    }
    await sweep();
  }

  const write = (cache, record) => cache.put(RECORD, new Response(JSON.stringify(record)));

  // Away with sets that were replaced, and with what an interrupted save left behind.
  async function sweep() {
    const whole = await sets();
    for (const name of await names()) {
      const set = whole.find((each) => each.name === name);
      const spent = set
        ? whole.find((each) => each.id === set.id) !== set
        : Date.now() - name.split(":")[2] > HOUR;
      if (spent) await caches.delete(name);
    }
  }

  // The page that lists and searches the copies is itself a set.
  const saveLibrary = () => save({ id: LIBRARY }, [LIBRARY], "", Date.now());

  // The server has just given this page, or refused it: no copy may say otherwise later.
  async function renew(address, response, began) {
    const html = response.ok ? await response.text() : "";
    for (const set of await sets()) {
      if (!(await caches.match(keyOf(address), { cacheName: set.name }))) continue;
      const cache = await caches.open(set.name);
      if (isRefusal(response)) await cache.delete(keyOf(address));
      else if (mayKeep(html, set.owner)) await keep(cache, address, html, response, began);
    }
  }

  async function amend(set, facts) {
    if (await caches.has(set.name)) await write(await caches.open(set.name), { ...set, ...facts });
  }
  const confirm = (set, confirmed) => amend(set, { confirmed });
  // The server has said that something changed. The mark stays if saving again then fails.
  const markBehind = (set, behind) => amend(set, { behind });

  // Whoever is signed in now, or nobody: everybody else's copies leave the device.
  async function readerIs(reader) {
    for (const name of await names()) {
      if (![reader, ""].includes(ownerOf(name))) await caches.delete(name);
    }
  }

  return {
    ...{ ASSET, BANNER, LIBRARY, PDF, SIGN_OUT_OWED: "highball-sign-out-owed", Refusal },
    ...{ confirm, find, get, isRefusal, keyOf, markBehind, readerIs, renew, save, saveLibrary, sets },
  };
})();
