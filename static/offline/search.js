// Searches the saved text. The short forms are the server's own, which it puts in the page.
self.Search = (() => {
  const MOST_ROWS = 5;
  const MOST_TABLES = 2;
  const SHORT_FORMS = new Map(Object.entries(JSON.parse(document.getElementById("short-forms").text)));
  const PASSED_OVER = new Set(
    `a an and are at be by can do does find for how i if in is it mp must my of on or rule show sub
     subdivision the to we what when where which with`.split(/\s+/),
  );

  // As domain/search/index_terms.py does it: MP 10.5 is never found as 105, and 4,700 is 4700.
  const plainWords = (text) =>
    text
      .normalize("NFKD")
      .toLowerCase()
      .replace(/\p{M}/gu, "")
      .replace(/(\w)&(?=\w)|(\d),(?=\d{3}\b)/g, "$1$2")
      .replace(/(\d)\s*\(([a-z])\)/g, "$1$2")
      .match(/\d+(?:\.\d+)+|[\p{L}\p{N}]+/gu) ?? [];

  // Enough to make brake, brakes and braking one word.
  const stem = (word) =>
    word
      .replace(/^([a-z]{2,})(?:ies|ied)$/, "$1y")
      .replace(/^([a-z]{2,}[^su])s$/, "$1")
      .replace(/^([a-z]{3,})(?:ing|ed)$/, "$1")
      .replace(/^([a-z]{2,}?)([a-z])\2?e?$/, "$1$2");
  const stems = (words) => ` ${words.map(stem).join(" ")} `;

  // For each word asked for, every wording that stands for it.
  function wordings(words) {
    const ways = words.map((word) => [[word]]);
    words.forEach((word, start) => {
      for (let cut = 3; cut < word.length - 2 && /^[a-z]+$/.test(word); cut++) {
        ways[start].push([word.slice(0, cut), word.slice(cut)]);
      }
      for (let end = start + 1; end <= words.length; end++) {
        const run = words.slice(start, end);
        const said = run.join(" ");
        const roots = new Set([said, said.replace(/s$/, ""), said.replace(/es$/, ""), said.replace(/ing$/, "")]);
        const others = [...roots].flatMap((root) => SHORT_FORMS.get(root) ?? []).map(plainWords);
        if (run.length === 2) others.push([run.join("")]);
        for (const each of ways.slice(start, end)) each.push(...others);
      }
    });
    const terms = words.map((word, n) => ({ word, ways: [...new Set(ways[n].map(stems))] }));
    const wanted = terms.filter(({ word }) => !PASSED_OVER.has(word));
    return wanted.length ? wanted : terms;
  }

  // The part of a long text where the words are.
  function excerpt(text, terms) {
    if (text.length <= 400) return text;
    const words = text.split(" ");
    const holds = (n) => {
      const ahead = stems(plainWords(words.slice(n, n + 4).join(" ")));
      return terms.some(({ ways }) => ways.some((way) => ahead.startsWith(way)));
    };
    const start = Math.max(words.findIndex((_, n) => holds(n)) - 12, 0);
    return `${start ? "… " : ""}${words.slice(start, start + 50).join(" ")}${words[start + 50] ? " …" : ""}`;
  }

  function heldIn(text, terms) {
    const held = stems(plainWords(text));
    return terms.filter(({ ways }) => ways.some((way) => held.includes(way)));
  }

  const wordsOf = (tables) => tables.flatMap(({ headings, rows }) => [headings, ...rows].flat()).join(" | ");

  // Of each table, the rows that have the most words. If no row has any, the first rows.
  function bestRows(tables, terms) {
    const scored = tables.map(({ headings, rows }) => {
      let first = 0; // a row with a blank first cell goes on from the one above it
      const scores = rows.map((row, n) => {
        if (row[0]) first = n;
        const own = [rows[first][0], ...row].join(" | ");
        const count = heldIn(own, terms).length + heldIn(`${headings.join(" | ")} | ${own}`, terms).length;
        return { count, needs: [first, n] };
      });
      return { headings, rows, scores };
    });
    const most = scored.flatMap(({ scores }) => scores).reduce((best, { count }) => Math.max(best, count), 0);
    const cut = scored.map(({ headings, rows, scores }) => {
      const best = [...new Set(scores.filter(({ count }) => count === most).flatMap(({ needs }) => needs))];
      return { headings, rows: best.slice(0, MOST_ROWS).map((n) => rows[n]), of: rows.length };
    });
    return cut.filter(({ rows }) => rows.length).slice(0, MOST_TABLES);
  }

  // How a passage stands by the device's clock, if it is not simply in effect.
  function standing({ starts, ends, replaced }) {
    const passed = (moment) => Date.now() >= Date.parse(moment);
    if (passed(ends)) return "Expired";
    if (replaced && passed(replaced.starts) && !passed(replaced.ends)) return "No longer in effect";
    return starts && !passed(starts) ? "Upcoming" : "";
  }

  // With only some of the words, a passage needs a rare one, or two side by side in its title.
  // This is the stricter half of domain/search/partial.py.
  function hasEnough({ title, held }, terms, rare) {
    const pairs = terms.slice(1).map(({ word }, n) => stems([terms[n].word, word]));
    const inTitle = stems(plainWords(title));
    return held.some(({ ways }) => ways.some((way) => rare.has(way))) || pairs.some((pair) => inTitle.includes(pair));
  }

  // The passages that have every word or the rule number, or else enough of the words: best first.
  function find({ passages, rare }, query) {
    const words = plainWords(query).slice(0, 12);
    if (!words.length) return { hits: [], partial: false, occurring: [] };
    const terms = wordings(words);
    const number = words.filter((word) => !["rule", "item", "no"].includes(word)).join("").replace(/(^|\D)0+(?=\d)/g, "$1");
    const read = passages.map((passage) => {
      const { title, notes = "", text, words = "", where = "", numbers = [], tables = [] } = passage;
      const numbered = number && numbers.some((each) => [each, each.replace(/(\d)[a-z]+$/, "$1")].includes(number));
      const own = heldIn(`${title} ${notes} ${text} ${wordsOf(tables)} ${words}`, terms);
      const lacking = terms.filter((term) => !own.includes(term) && !heldIn(where, [term]).length);
      return { ...passage, tables, numbered, held: own, lacking: numbered ? [] : lacking.map(({ word }) => word) };
    });
    const whole = read.filter(({ lacking }) => !lacking.length);
    const found = whole.length ? whole : read.filter((passage) => hasEnough(passage, terms, rare));
    const hits = found.map((passage) => {
      const { title, text, tables, numbered, temporary, lacking, prominence = 0 } = passage;
      const titled = heldIn(title, terms).length / (terms.length - lacking.length);
      const state = standing(passage);
      const over = state && state !== "Upcoming";
      const weight = (numbered ? 100 : 0) + (over ? -10 : temporary ? 50 : 0);
      const score = weight + titled + prominence - lacking.length / terms.length;
      return { ...passage, state, score, text: excerpt(text, terms), tables: bestRows(tables, terms) };
    });
    const occurring = terms.filter((term) => read.some(({ held }) => held.includes(term))).map(({ word }) => word);
    return { hits: hits.sort((a, b) => b.score - a.score), partial: !whole.length, occurring };
  }

  // Release 8c91523 saved only pages, so these are read from its markup.
  function passagesOfPage(html, address) {
    const page = new DOMParser().parseFromString(html.replace(/<\/(td|th|p|h\d|li|div)>|<br>/g, " $&"), "text/html");
    const main = page.querySelector("main");
    // Struck-out words must not be read here as though they stood.
    main.querySelectorAll("form, nav, svg, .save, .voided, del").forEach((element) => element.remove());
    // A speed means nothing without its limits, nor a sentence without its rule.
    const parts = [...main.querySelectorAll("p, td, dd, li, h3, h4")];
    const wholes = new Set(parts.map((each) => each.closest("tr, .entry, article[id], li") ?? each));
    return [...wholes].map((element) => ({
      title: "",
      where: page.title.split(" · ")[0],
      text: element.textContent.replace(/\s+/g, " ").trim(),
      address: `${address}#${element.closest("[id]")?.id}`,
    }));
  }

  // What every saved set holds. An entry that is in several is taken from the last confirmed.
  async function saved() {
    const sets = (await Copies.sets()).filter((set) => set.wish).sort((a, b) => b.confirmed - a.confirmed);
    const taken = new Map(); // the set that each scope or page is read from
    const [found, rare, common, outdatedSets] = [[], [], [], []];
    for (const set of sets) {
      const read = (address) => caches.match(Copies.keyOf(address), { cacheName: set.name });
      const address = set.documents?.find((each) => each.startsWith("/offline/search/"));
      const text = (address && (await (await read(address))?.json())) || {};
      const own = text.passages ?? [];
      rare.push(text.rare ?? []);
      common.push(text.common ?? []);
      for (const page of address ? [] : set.pages) {
        const copy = await read(page.address);
        if (copy) own.push(...passagesOfPage(await copy.text(), page.address));
      }
      const outdated = Boolean(set.behind) || Date.now() >= Date.parse(set.until);
      if (outdated) outdatedSets.push(set);
      for (const passage of own) {
        const scope = `${passage.address.split("/")[1]} ${passage.where ?? passage.address}`;
        if (!taken.has(scope)) taken.set(scope, set);
        if (taken.get(scope) === set) found.push({ ...passage, outdated });
      }
    }
    // "Signaling" is rare, but its stem is not.
    const rareStems = new Set(rare.flat().map((word) => stems([word])));
    for (const word of common.flat()) rareStems.delete(stems([word]));
    return { passages: found, rare: rareStems, outdatedSets };
  }

  return { find, saved };
})();
