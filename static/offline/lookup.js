// The milepost look-up with no signal. It works out no speed: it finds the answer that the server
// gave for that point when the copy was saved (views/saving/speeds.py), or says that it cannot.
self.Lookup = (() => {
  // As in domain/entry/mileposts.py.
  const MILE = 33_000_000;
  const WRITTEN =
    /^(?:(?:M\.?\s?P\.?|MILE\s?POST)\s*)?(?:(?!MP[^A-Z])([A-Z]{1,4})[\s-]?)?(-)?(\d{1,5}|(?=\.\d))(?:\.(\d{1,6})|\s*\+\s*(\d{1,4})(?:\s*(?:FT\.?|FEET|')\s*$)?)?\s?([A-Z]{1,2})?$/;
  const UNDERSTOOD = ["mp", "station", "line", "direction", "train"];

  // Why there is no answer, in words for the reader.
  class Unsure extends Error {}

  const same = (a, b) => a.toLowerCase() === b.trim().toLowerCase();
  const stem = (direction) => direction.trim().toLowerCase().replace(/(ward|bound)$/, "");

  function milepost(written) {
    const text = written.trim().toUpperCase();
    const [found, prefix = "", minus, miles, fraction = "", feet = 0, suffix = ""] =
      text.match(WRITTEN) ?? [];
    if (!found || feet >= 5280 || (minus && /[A-Z.-]-/.test(text))) return null;
    const units = miles * MILE + fraction.padEnd(6, "0") * (MILE / 1e6) + feet * (MILE / 5280);
    return { units: minus ? -units : units, prefix, suffix };
  }

  function position(line, mp) {
    const run = line.runs.find(
      ({ first, last, prefix, suffix }) =>
        prefix === mp.prefix &&
        suffix === mp.suffix &&
        Math.min(first, last) <= mp.units &&
        mp.units <= Math.max(first, last),
    );
    return run ? run.start + Math.abs(mp.units - run.first) : null;
  }

  function atStation(lines, written) {
    for (const line of lines) {
      const numbers = ["name", "key"].map((by) => line.stations.findLastIndex((each) => same(each[by], written)));
      const station = numbers.find((number) => number >= 0);
      if (station !== undefined) return { line, station, ...line.stations[station] };
    }
    throw new Unsure(`“${written}” is not a milepost or station on this line.`);
  }

  function place(period, query) {
    const named = query.get("line");
    const lines = period.lines.filter((l) => !named || same(l.slug, named) || same(l.name, named));
    if (!lines.length) throw new Unsure(`There is no line “${named}” in the saved copy.`);
    const written = query.get("station") || query.get("mp");
    if (!written) throw new Unsure("Enter a milepost or station.");
    const mp = query.get("station") ? null : milepost(written);
    if (!mp) return atStation(lines, written);
    const at = position(lines[0], mp);
    if (at === null) throw new Unsure(`“${written}” is not on this line (${lines[0].name}).`);
    return { line: lines[0], name: `MP ${written.replace(/^\s*m\.?\s?p\.?\s*/i, "")}`, bounds: [at, at] };
  }

  // What the saved document says to the question in an address, at `now`.
  function answer(saved, given, now) {
    const query = new URLSearchParams([...given].filter(([, value]) => value.trim()));
    const names = [...query.keys()];
    if (names.some((name) => !UNDERSTOOD.includes(name)) || new Set(names).size < names.length) {
      throw new Unsure("With no signal, the look-up cannot use a consist, a track or another date.");
    }
    if (query.has("mp") && query.has("station")) throw new Unsure("Enter a milepost or a station, not both.");
    const period = saved.periods.find(({ until }) => !until || now < Date.parse(until));
    if (!period) throw new Unsure("This copy is out of date: bulletins have taken effect or ended.");
    const train = (query.get("train") ?? "freight").trim().toLowerCase();
    if (!["freight", "passenger"].includes(train)) throw new Unsure("Choose freight or passenger.");
    const { line, name, station, bounds } = place(period, query);
    const direction = query.get("direction");
    const ways = line.ways.filter((way) => !direction || stem(way.direction) === stem(direction));
    if (!ways.length) throw new Unsure(`“${direction}” is not a direction on this line.`);
    const number = ({ steps, stations }) =>
      station === undefined ? steps.findLast(([low]) => low <= bounds[0])[1] : stations[station];
    return {
      ...{ name, train, entries: period.entries, until: period.until, line: period.lines[1] ? line.name : "" },
      ways: ways.map((way) => ({ direction: way.direction, ...period.answers[number(way[train])] })),
      near: line.near.filter(([low, high]) => low <= bounds[1] && high >= bounds[0]).map((e) => e[2]),
    };
  }

  // The lines of a saved subdivision that have this milepost.
  function linesWith(saved, written) {
    const mp = milepost(written);
    return mp ? (saved.periods[0]?.lines ?? []).filter((line) => position(line, mp) !== null) : [];
  }

  return { Unsure, answer, linesWith };
})();
