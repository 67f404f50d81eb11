// The page that lists what is saved on this device, and searches its text.
(() => {
  const MOST_RESULTS = 60;
  const PASSAGES = "tr, .entry, article, li, p, dd, h2, h3, h4";
  const form = document.getElementById("saved-search");
  const results = document.getElementById("saved-results");
  const parse = (html) => new DOMParser().parseFromString(html, "text/html");
  const titleOf = (page) => parse(page.title).body.textContent;
  const listed = async () => (await Copies.sets()).filter((set) => set.wish);

  function add(parent, tag, text = "", properties = {}) {
    const element = Object.assign(document.createElement(tag), { textContent: text }, properties);
    return parent.appendChild(element);
  }

  function describe(set, parent) {
    const [first, ...rest] = set.pages;
    const article = add(parent, "article", "", { className: "due" });
    add(add(article, "h2"), "a", titleOf(first), { href: first.address });
    add(article, "p", `Last confirmed ${stamp(set.confirmed, set.zone)}.`);
    if (Date.now() >= Date.parse(set.until)) {
      const words = `Out of date: a bulletin took effect or ended at ${stamp(set.until, set.zone)}.`;
      add(article, "p", words, { className: "callout warning" });
    }
    const details = add(article, "details");
    add(details, "summary", `${rest.length} more pages`);
    const list = add(details, "ul", "", { className: "acknowledged" });
    for (const page of rest) add(add(list, "li"), "a", titleOf(page), { href: page.address });
    const remove = add(add(article, "p"), "button", "Remove from this device");
    remove.addEventListener("click", () => caches.delete(set.name).then(showSets));
  }

  async function showSets() {
    const sets = "caches" in self ? await listed() : [];
    const parent = document.getElementById("saved-sets");
    parent.replaceChildren();
    for (const set of sets) describe(set, parent);
    form.hidden = !sets.length;
    document.getElementById("saved-none").hidden = sets.length > 0;
  }

  // Rule 104(d) is found as 104d, and MP 10.5 never as 105.
  const plain = (text) => text.toLowerCase().replace(/(\d)\s*\((\w)\)/g, "$1$2").replace(/\s+/g, " ");
  const wordsOf = (query) => plain(query).split(" ").filter((word) => word && !/^(rule|mp)$/.test(word));

  // The smallest passages that hold every word, each with the nearest anchor to it.
  function matches(html, words) {
    const main = parse(html.replace(/<\/(td|th|p|h\d|li|div)>|<br>/g, " $&")).querySelector("main");
    main.querySelectorAll("form, nav, svg, .save").forEach((element) => element.remove());
    const holds = (element) => words.every((word) => plain(element.textContent).includes(word));
    const found = [...main.querySelectorAll(PASSAGES)].filter(holds);
    const smallest = found.filter((outer) => !found.some((e) => e !== outer && outer.contains(e)));
    // A speed means nothing without its limits, nor a sentence without its rule.
    const whole = new Set(smallest.map((each) => each.closest("tr, .entry, article[id]") ?? each));
    return [...whole].map((element) => ({
      text: element.textContent.replace(/\s+/g, " ").trim(),
      anchor: element.closest("[id]:not(main)")?.id,
      gone: element.closest(".voided") || element.querySelector("del"),
    }));
  }

  async function search(query) {
    const words = wordsOf(query);
    results.replaceChildren();
    if (!words.length) return;
    const pages = new Map((await listed()).flatMap((set) => set.pages.map((p) => [p.address, p])));
    const found = [];
    for (const page of pages.values()) {
      const copy = await Copies.find(page.address);
      if (copy) found.push(...matches(await copy.response.text(), words).map((m) => [page, m]));
    }
    results.replaceChildren();
    add(results, "h2", `Found in saved copies: ${found.length || "none"}`);
    add(results, "p", "Only what is saved on this device was searched.", { className: "muted" });
    const list = add(results, "ul", "", { className: "acknowledged" });
    for (const [page, { text, anchor, gone }] of found.slice(0, MOST_RESULTS)) {
      const item = add(list, "li");
      add(item, "a", titleOf(page), { href: page.address + (anchor ? `#${anchor}` : "") });
      // Struck-out words must not be read here as though they stood.
      add(item, "p", gone ? "A changed or voided line: open it to read it." : text);
    }
    if (found.length > MOST_RESULTS) add(results, "p", `The first ${MOST_RESULTS} are shown.`);
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    search(form.elements.q.value);
  });
  // This page also stands in for a railroad's own search, and for the link to a rule or a term.
  const linked = location.pathname.match(/\/rules\/(?:terms\/|items\/)?([\w.-]+)\/$/)?.[1] ?? "";
  const asked = new URLSearchParams(location.search).get("q");
  form.elements.q.value = asked ?? linked.replaceAll("-", " ");
  showSets().then(() => form.hidden || search(form.elements.q.value));
})();
