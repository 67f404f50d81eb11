// Shows the look-up's form on the page of saved copies, and its answer when that page stands in
// for a subdivision's milepost page.
self.LookupPage = (() => {
  const form = document.getElementById("saved-lookup");
  const parent = document.getElementById("saved-answer");
  let shownUntil = NaN;
  const pageOf = (address) => `${address.replace("/offline/speeds", "")}milepost/`;

  // Each saved subdivision, in the copy that was last confirmed.
  async function subdivisions() {
    const addresses = new Set((await Copies.sets()).flatMap((set) => set.documents ?? []));
    const found = [];
    for (const address of [...addresses].filter((each) => each.startsWith("/offline/speeds/"))) {
      const copy = await Copies.find(address);
      if (copy) found.push({ ...copy, page: pageOf(address), saved: await copy.response.json() });
    }
    return found;
  }

  // The form goes to the server's own page, so that a live answer wins.
  function offer(all, query) {
    const { where, line, mp, train } = form.elements;
    const chosen = () => all[where.selectedIndex];
    where.replaceChildren(...all.map(({ saved }) => new Option(saved.name)));
    where.selectedIndex = Math.max(all.findIndex(({ page }) => page === location.pathname), 0);
    where.onchange = () => {
      const lines = chosen().saved.periods[0].lines;
      form.action = chosen().page;
      line.replaceChildren(...lines.map((each, n) => new Option(each.name, n ? each.slug : "")));
      line.closest("label").hidden = lines.length < 2;
    };
    where.onchange();
    mp.value = query.get("mp") || query.get("station") || "";
    for (const select of [line, train]) {
      const asked = [...select.options].findIndex(({ value }) => value === query.get(select.name));
      select.selectedIndex = Math.max(asked, 0);
    }
    form.hidden = false;
  }

  // As templates/trip/milepost.html: what is undecided is large, and the figure beside it small.
  function headline(section, { mph, by_hour, shown: { unknown, starred, limits, word = "?" } }) {
    const line = add(section, "p", "", { className: mph === 0 || word === "Stop" ? "answer callout stop" : "answer" });
    const large = (words) => add(line, "b", words, { className: "mph" });
    if (mph === 0) {
      large("Prohibited");
    } else if (unknown) {
      const noFigure = by_hour ? "Speed depends on the time of day" : "No speed on record";
      line.append(large(word), " ", add(line, "b", unknown, { className: "unknown" }), " ");
      add(line, "span", mph ? `Never over ${mph} mph` : noFigure, { className: "at-most" });
    } else if (mph) {
      line.append(large(starred ? `${mph}*` : mph), " mph");
    } else {
      add(line, "b", by_hour ? "Speed depends on the time of day." : "No speed on record.");
      line.append(by_hour ? " See below." : " That never means no limit.");
    }
    const note = (lead, rest) => add(add(section, "p"), "b", lead).after(rest);
    if (starred) note("* May be lower", " for some trains, or in places. See below.");
    if (limits) note("Limits:", ` ${limits}.`);
  }

  function showWay(parent, way, { train, entries }) {
    const section = add(parent, "section");
    const list = (into, items) => {
      for (const [id, reason] of items.map((each) => [each].flat())) {
        into.insertAdjacentHTML("beforeend", entries[id]); // the server's own HTML
        if (reason) add(into, "p", `${reason[0].toUpperCase()}${reason.slice(1)}.`, { className: "note" });
      }
    };
    add(section, "h2", `${way.direction.replace(/^(north|south|east|west)$/, "$1ward")} ${train} train`);
    headline(section, way);
    const folded = (summary, items, open = false) => {
      if (!items.length) return;
      const details = add(section, "details", "", { open });
      add(details, "summary", summary);
      list(details, items);
    };
    if (way.rear_unknown) {
      const words = "The rear may be on another line, where a lower speed may still apply.";
      add(section, "p", words, { className: "callout warning" });
    }
    const capped = way.shown.unknown && way.mph;
    if (!capped) list(section, way.governing);
    if (way.check.length) add(section, "h3", "To check");
    list(section, way.check);
    folded("Restrictions that depend on your train", way.some_trains);
    if (capped) folded(`What sets the ${way.mph} mph`, way.governing);
    folded("On other tracks", way.other_tracks, way.order_on_other_track);
  }

  function show(copy, query) {
    const heading = document.querySelector("h1");
    heading.textContent = copy?.saved.name ?? "Milepost look-up";
    try {
      if (!copy) throw new Lookup.Unsure("The look-up for this subdivision is not saved on this device.");
      if (copy.set.behind) throw new Lookup.Unsure("This copy is out of date: a later bulletin could not be saved.");
      const found = Lookup.answer(copy.saved, query, Date.now());
      shownUntil = Date.parse(found.until);
      heading.textContent = [found.name, copy.saved.name, found.line].filter(Boolean).join(", ");
      const words = `From a saved copy, last confirmed ${stamp(copy.confirmed, copy.saved.zone)}.`;
      add(parent, "p", `${words} Bulletins issued since are not in it.`, { className: "callout" });
      const answers = add(parent, "div", "", { className: "answers" });
      for (const way of found.ways) showWay(answers, way, found);
      if (found.near.length) add(parent, "h2", "Here and close by");
      for (const id of found.near) parent.insertAdjacentHTML("beforeend", found.entries[id]);
    } catch (error) {
      const why = error instanceof Lookup.Unsure ? error.message : "The saved copy cannot be read.";
      parent.replaceChildren();
      add(parent, "p", `No speed can be given. ${why}`, { className: "callout warning" });
    }
    document.title = `Saved copy: ${heading.textContent}`;
  }

  async function start() {
    const all = await subdivisions();
    const query = new URLSearchParams(location.search);
    form.hidden = true;
    shownUntil = NaN;
    if (all.length) offer(all, query);
    parent.replaceChildren();
    if (/^\/[^/]+\/[^/]+\/milepost\/$/.test(location.pathname)) {
      show(all.find(({ page }) => page === location.pathname), query);
    }
  }

  // An answer left open must not outlast a bulletin's start or end.
  setInterval(() => Date.now() >= shownUntil && start(), 1000);

  return { start, subdivisions };
})();
