// The page that lists what is saved on this device by name, and searches it.
self.add = (parent, tag, text = "", properties = {}) => {
  const element = Object.assign(document.createElement(tag), { textContent: text }, properties);
  return parent.appendChild(element);
};

(() => {
  const MOST_RESULTS = 60;
  const form = document.getElementById("saved-search");
  const results = document.getElementById("saved-results");
  const titleOf = (page) => new DOMParser().parseFromString(page.title, "text/html").body.textContent;
  const named = (page) => ({ name: titleOf(page).split(" · ")[0], address: page.address, extras: [] });
  const nameOf = (set) => set.title ?? titleOf(set.pages[0]);
  const whyOutdated = (set) =>
    set.behind ? "a later bulletin could not be saved" : `a bulletin took effect or ended at ${stamp(set.until, set.zone)}`;

  // A set from release 8c91523 has only its pages' titles.
  function groupsOf(set) {
    if (!set.groups) return [{ name: "Pages", items: set.pages.map(named) }];
    const own = set.wish.personal ? [{ name: "Briefing", items: [named(set.pages[0])] }] : [];
    return [...own, ...set.groups];
  }

  function describe(set, parent) {
    const article = add(parent, "article", "", { className: "due saved-set" });
    add(article, "h2", nameOf(set));
    const words = `Last confirmed ${stamp(set.confirmed, set.zone)}. Bulletins issued since are not in it.`;
    add(article, "p", [set.railroad, words].filter(Boolean).join(" · "));
    if (set.behind || Date.now() >= Date.parse(set.until)) {
      add(article, "p", `Out of date: ${whyOutdated(set)}.`, { className: "callout warning" });
    }
    for (const group of groupsOf(set)) {
      add(article, "h3", group.name);
      const list = add(article, "ul");
      for (const { name, address, extras } of group.items) {
        const item = add(list, "li", "", { className: extras.length ? "with-extras" : "" });
        add(item, "a", name, { href: address });
        for (const extra of extras) {
          if (set.missing.includes(extra.address)) add(item, "span", `${extra.name} not saved`, { className: "muted" });
          else add(item, "a", extra.name, { href: extra.address }).setAttribute("aria-label", `${extra.name}, ${name}`);
        }
      }
    }
    const remove = add(add(article, "p"), "button", "Remove from this device");
    remove.addEventListener("click", () => caches.delete(set.name).then(showSets));
  }

  async function showSets() {
    const sets = "caches" in self ? (await Copies.sets()).filter((set) => set.wish) : [];
    const parent = document.getElementById("saved-sets");
    parent.replaceChildren();
    for (const set of sets) describe(set, parent);
    form.hidden = !sets.length;
    document.getElementById("saved-none").hidden = sets.length > 0;
    if ("caches" in self) await LookupPage.start();
  }

  // A milepost is best answered by the look-up, on each saved line that has it.
  async function mileposts(query) {
    if (!/^\s*(m\.?\s?p|mile\s?post)|[.+]/i.test(query)) return [];
    return (await LookupPage.subdivisions()).flatMap(({ saved, page }) =>
      Lookup.linesWith(saved, query).map((line) => ({
        title: `What applies at ${query.trim().toUpperCase()}`,
        where: `${saved.name}, ${line.name}`,
        address: `${page}?${new URLSearchParams({ mp: query.trim(), line: line.slug })}`,
      })),
    );
  }

  function showTable(item, { headings, rows, of }, title) {
    const box = add(item, "div", "", { className: "scroll", tabIndex: 0 });
    box.setAttribute("role", "group");
    box.setAttribute("aria-label", `Table in ${title}`);
    const table = add(box, "table");
    const head = add(add(table, "thead"), "tr");
    for (const words of headings) add(head, words ? "th" : "td", words);
    const body = add(table, "tbody");
    for (const row of rows) {
      const line = add(body, "tr");
      for (const words of row) add(line, "td", words || "–");
    }
    const part = `${rows.length} of ${of} rows. Open it for the whole table.`;
    if (rows.length < of) add(item, "p", part, { className: "muted" });
  }

  // As templates/timetable/table_notice.html sets it.
  function showNotice(item, [heading, ...conflicts]) {
    const box = add(item, "div", "", { className: "callout warning table-notice" });
    box.setAttribute("role", "note");
    add(box, "p", heading);
    const list = add(box, "ul");
    for (const words of conflicts) add(list, "li", words);
  }

  function showHit(list, { title, where, address, notice = [], notes, text, tables = [], lacking = [], ...hit }) {
    const item = add(list, "li");
    const tag = (words, className = "tag") => item.append(add(item, "span", words, { className }), " ");
    if (hit.outdated) tag("Out of date");
    if (hit.state) tag(hit.state);
    if (hit.temporary) tag("Temporary", "tag temporary");
    add(item, "a", [title, where].filter(Boolean).join(" · "), { href: address });
    if (notice.length) showNotice(item, notice);
    for (const words of [notes, text].filter(Boolean)) add(item, "p", words);
    for (const table of tables) showTable(item, table, title);
    if (lacking.length) add(item, "p", `Does not have: ${lacking.join(", ")}`, { className: "muted" });
  }

  function offerInstead(words) {
    const actions = add(results, "p", "Search instead for ", { className: "actions" });
    for (const word of words) {
      add(actions, "button", word).addEventListener("click", () => search((form.elements.q.value = word)));
    }
  }

  async function search(query) {
    if (!query.trim()) return results.replaceChildren();
    const saved = await Search.saved();
    const places = await mileposts(query);
    const { hits, partial, occurring } = Search.find(saved, query);
    const found = [...places, ...(places.length && partial ? [] : hits)];
    results.replaceChildren();
    add(results, "h2", `Found in saved copies: ${found.length || "none"}`);
    for (const set of saved.outdatedSets) {
      add(results, "p", `${nameOf(set)} is out of date: ${whyOutdated(set)}.`, { className: "callout warning" });
    }
    if (found.length && partial && !places.length) {
      add(results, "p", "These match only some of your words.", { className: "callout" });
    }
    const caution = found.length ? "" : " A rule or restriction may still apply.";
    add(results, "p", `Searched only what is saved on this device.${caution}`, { className: "muted" });
    if (!found.length && occurring.length) offerInstead(occurring);
    const list = add(results, "ul", "", { className: "acknowledged hits" });
    for (const hit of found.slice(0, MOST_RESULTS)) showHit(list, hit);
    if (found.length > MOST_RESULTS) add(results, "p", `Showing the first ${MOST_RESULTS}.`);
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
