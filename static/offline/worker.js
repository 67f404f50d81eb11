// The service worker. The server's answer wins; a saved copy stands in only for no answer.
// The banner is written into the copy here, so that it shows even if the page's scripts fail.
const SLOW = 4000;
const SLOW_TO_PRINT = 20_000;
const NOT_CREW_PAGES = /^\/(admin|api|static)\//;
const WAYS_IN = /^\/$|^\/offline\/$|^\/[^/]+\/search\/$/;
const LOOK_UP = /^(\/[^/]+\/[^/]+\/)milepost\/$/;
const SIGN_IN = /<a href="\/accounts\/login\/[^"]*">Sign in<\/a>/;
const WHY = {
  down: "The server cannot be reached.",
  slow: "The server is slow to answer.",
  failing: "The server answered with an error.",
};

self.addEventListener("install", (event) => {
  event.waitUntil(Copies.saveLibrary().then(() => self.skipWaiting()));
});
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = new URL(request.url);
  if (url.origin !== location.origin) return;
  if (url.pathname.startsWith("/static/") && url.searchParams.has("copy")) {
    event.respondWith(asset(url));
  } else if (request.mode !== "navigate") {
    return;
  } else if (request.method === "GET") {
    if (!NOT_CREW_PAGES.test(url.pathname)) event.respondWith(page(event, url));
  } else if (/^\/(accounts|admin)\/logout\/$/.test(url.pathname)) {
    event.respondWith(signOut(request));
  } else if (/^\/(accounts|admin)\/login\/$/.test(url.pathname)) {
    event.respondWith(signIn(request));
  }
});

// A copy uses the styles and scripts that were saved with it, and so never waits for the network.
async function asset(url) {
  const own = { cacheName: url.searchParams.get("copy"), ignoreVary: true };
  return (await caches.match(url.pathname, own)) ?? fetch(url.pathname);
}

async function page(event, url) {
  const began = Date.now();
  const saved = url.searchParams.get("open");
  if (url.pathname === Copies.LIBRARY && saved) return (await savedPdf(saved)) ?? library("That PDF is not saved here.");
  const answer = fetch(event.request);
  answer.catch(() => {});
  // Storage that fails must not take the live pages with it.
  const standIn = await standInFor(url).catch(() => null);
  if (!standIn) return answer.catch(() => library(`${WHY.down} This page is not saved here.`));

  const whole = answer.then(async (response) => {
    if (response.status >= 500 || response.status === 429) return "failing";
    const copy = response.clone();
    await response.clone().arrayBuffer(); // half a page is no answer
    await Copies.renew(url, copy, began).catch(() => {});
    return response;
  });
  const outcome = whole.catch(() => "down");
  event.waitUntil(outcome);
  const wait = url.pathname.endsWith("/print/") ? SLOW_TO_PRINT : SLOW;
  const patience = new Promise((resolve) => setTimeout(resolve, wait, "slow"));
  const first = await Promise.race([outcome, patience]);
  return first instanceof Response ? first : standIn(WHY[first]);
}

async function standInFor(url) {
  const fromCopies = (why) => library(why, "Using saved copies.");
  if (WAYS_IN.test(url.pathname)) {
    return (await Copies.sets()).some((set) => set.id !== Copies.LIBRARY) ? fromCopies : null;
  }
  const subdivision = url.pathname.match(LOOK_UP)?.[1];
  if (subdivision) return (await Copies.find(`/offline/speeds${subdivision}`)) && fromCopies;
  // Looked up again when it is needed: its owner may have signed out meanwhile.
  const again = async (why) => {
    const copy = await Copies.find(url);
    if (!copy) return library(why);
    return isPdf(copy) ? pdfOrWarning(copy, url, why) : savedCopy(copy, why);
  };
  return (await Copies.find(url)) && again;
}

const isPdf = (copy) => copy.response.headers.get("Content-Type") === Copies.PDF;

async function savedPdf(address) {
  const copy = await Copies.find(address);
  return copy && isPdf(copy) ? copy.response : null;
}

// A PDF says when it was made, but can carry no banner. One known to be old is behind a warning.
function pdfOrWarning({ set, response }, url, why) {
  if (!(set.behind || Date.now() >= Date.parse(set.until))) return response;
  const open = `${Copies.LIBRARY}?open=${encodeURIComponent(Copies.keyOf(url))}`;
  return library(`${why} The saved PDF is out of date.`, `<a href="${open}">Open it anyway</a>`);
}

async function savedCopy({ set, response, confirmed }, why) {
  const html = await response.text();
  const tag = html.match(/<div id="freshness"[^>]*>/)?.[0] ?? "";
  const fact = (name) => tag.match(new RegExp(` data-${name}="([^"]*)"`))?.[1];
  const zone = fact("zone");
  const until = fact("until") ?? set.until;
  const passed = until && Date.now() >= Date.parse(until);
  const warning = `
    <p id="outdated" class="outdated" role="alert" data-until="${until}"${passed ? "" : " hidden"}>
      <strong>Out of date.</strong> A bulletin took effect or ended at ${until && stamp(until, zone)}.
      Read what this copy lists as upcoming, and check with your dispatcher.
    </p>`;
  const behind = `
    <p class="outdated" role="alert">
      <strong>Out of date.</strong> A later bulletin could not be saved. Check with your dispatcher.
    </p>`;
  const banner = `
    <section id="saved-copy" class="saved-copy" aria-label="Saved copy">
      <p><strong>Saved copy.</strong> Last confirmed <b>${stamp(confirmed, zone)}</b>.
        Bulletins issued since are not in it.</p>
      ${set.behind > confirmed ? behind : until ? warning : ""}
    </section>
    <section class="saved-details" aria-label="About this copy"><p>
      ${why} ${fact("shown") ? `This copy shows what was in effect at <b>${fact("shown")}</b>.` : ""}
      <a href="${Copies.LIBRARY}">Saved copies, look-up and search</a>
    </p></section>`;
  // A public page is saved as nobody's, so it cannot tell whether its reader is signed in.
  const marked = html
    .replace(SIGN_IN, '<a href="/my/">Briefing</a>')
    .replace("<title>", "<title>Saved copy: ")
    .replace(/<!--live-->.*?<!--\/live-->/gs, "");
  return served(marked, banner, set, response, 200);
}

async function library(why, more = "That does not mean there are no restrictions.") {
  const copy = await Copies.find(Copies.LIBRARY);
  if (!copy) return Response.error();
  const banner = `
    <section id="saved-copy" class="saved-copy" aria-label="No answer">
      <p><strong>${why}</strong> ${more}</p>
    </section>`;
  return served(await copy.response.text(), banner, copy.set, copy.response, 503);
}

function served(html, banner, set, { headers }, status) {
  const body = html
    .replace(Copies.ASSET, `$1="$2?copy=${encodeURIComponent(set.name)}"`)
    .replace(Copies.BANNER, () => banner);
  return new Response(body, { status, headers: [...headers, ["Cache-Control", "no-store"]] });
}

// The copies go first, signal or none. The server is told as soon as it can be.
async function signOut(request) {
  await Copies.readerIs("").catch(() => {});
  await caches.open(Copies.SIGN_OUT_OWED).catch(() => {});
  try {
    const response = await fetch(request);
    if (response.status < 400) await caches.delete(Copies.SIGN_OUT_OWED).catch(() => {});
    return response;
  } catch {
    return library("Your private copies are removed. Sign-out will finish when you have a signal.", "");
  }
}

// The next page may be the admin's, which does not say who is reading.
async function signIn(request) {
  const typed = new URLSearchParams(await request.clone().text()).get("username") ?? "";
  const response = await fetch(request);
  if (response.type === "opaqueredirect") {
    await Promise.allSettled([Copies.readerIs(typed), caches.delete(Copies.SIGN_OUT_OWED)]);
  }
  return response;
}
