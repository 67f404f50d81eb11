// Saved copies, for pages and for the service worker.
//
// Each saved set of pages is a cache of its own, named for its owner (blank if it is public). Its
// record is written last, so a set that was cut short is never seen, and the old one stays whole.
self.Copies = (() => {
  const RECORD = "/offline/set.json";
  const LIBRARY = "/offline/";
  const BANNER = "<!--saved-copy-->";
  const ASSET = /\b(href|src)="(\/static\/[^"?#]+)"/g;
  const HOUR = 3600_000;
  const PATIENCE = 60_000;

  // The server said no. That is not the same as no answer.
  class Refusal extends Error {}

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
      cache: "no-cache",
      redirect: "manual",
      signal: AbortSignal.timeout(PATIENCE),
    });
    if (isRefusal(response)) throw new Refusal("the server refused it: you may need to sign in");
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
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

  async function fill(cache, addresses, owner, began, progress) {
    const assets = new Set();
    const pages = [];
    for (const address of addresses) {
      const response = await get(address, owner);
      const html = await response.text();
      if (!mayKeep(html, owner)) throw new Error("the answer was not the page asked for");
      for (const [, , asset] of html.matchAll(ASSET)) assets.add(asset);
      await keep(cache, address, html, response, began);
      pages.push({ address, title: html.match(/<title>([^<]*)/)[1] });
      progress(pages.length, addresses.length);
    }
    for (const asset of assets) await cache.put(asset, await get(asset, ""));
    return pages;
  }

  // Save a set whole, in place of any with the same id. `began` is when its pages were listed.
  async function save(record, addresses, owner, began, progress = () => {}) {
    const name = `highball:${encodeURIComponent(owner)}:${Date.now()}:${crypto.randomUUID()}`;
    const cache = await caches.open(name);
    try {
      const pages = await fill(cache, [...new Set(addresses.map(keyOf))], owner, began, progress);
      await write(cache, { ...record, pages, saved: began, confirmed: began });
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

  async function confirm(set, confirmed) {
    if (await caches.has(set.name)) await write(await caches.open(set.name), { ...set, confirmed });
  }

  // Whoever is signed in now, or nobody: everybody else's copies leave the device.
  async function readerIs(reader) {
    for (const name of await names()) {
      if (![reader, ""].includes(ownerOf(name))) await caches.delete(name);
    }
  }

  return {
    ...{ ASSET, BANNER, LIBRARY, SIGN_OUT_OWED: "highball-sign-out-owed", Refusal },
    ...{ confirm, find, get, isRefusal, keyOf, readerIs, renew, save, saveLibrary, sets },
  };
})();
