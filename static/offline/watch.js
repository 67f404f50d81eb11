// An open page stays true: it asks the server, and says what has changed or that it cannot ask.
(() => {
  // Together these keep within 30 seconds.
  const EVERY = 20_000;
  const PATIENCE = 8_000;

  const box = document.getElementById("freshness");
  if (!box?.dataset.watch) return;
  const { watch, zone, until } = box.dataset;
  const saved = document.getElementById("saved-copy");
  const outdated = document.getElementById("outdated");
  const edge = Date.parse(outdated?.dataset.until ?? until);
  const status = box.appendChild(document.createElement("p"));
  const changes = document.createElement("details");
  changes.innerHTML = `<summary>What changed</summary>
    <div tabindex="0" role="group" aria-label="What changed"></div>`;
  let confirmed = Date.now();
  let news = "";
  let asked = 0;

  async function ask(address) {
    const signal = AbortSignal.timeout(PATIENCE);
    const response = await fetch(address, { cache: "no-store", redirect: "manual", signal });
    if (Copies.isRefusal(response) || response.status === 400) throw new Copies.Refusal();
    const answer = await response.json();
    if (typeof answer.changed !== "boolean") throw new Error("not an answer");
    return answer.changed ? answer.html : "";
  }

  function say(lead, rest = "", action = "") {
    if (status.dataset.said === lead + rest) return;
    status.dataset.said = lead + rest;
    status.replaceChildren();
    if (!lead) return;
    status.appendChild(document.createElement("strong")).textContent = lead;
    status.append(` ${rest} `);
    if (!action) return;
    const button = status.appendChild(document.createElement("button"));
    button.textContent = action;
    button.addEventListener("click", () => location.reload());
  }

  function show(latest) {
    if (latest === news) return;
    news = latest;
    changes.lastElementChild.innerHTML = news;
    changes.open = true;
    if (news) box.append(changes);
    else changes.remove();
    dispatchEvent(new Event("highball:changed"));
  }

  function answered(latest) {
    confirmed = Date.now();
    show(latest);
    if (news) say("This page is out of date.", "", "Reload");
    else if (saved) say("You are back online.", "This is still the saved copy.", "Reload");
    else say("");
  }

  function unanswered(error) {
    const stale = news || Date.now() >= edge ? "This page is out of date. " : "";
    if (error instanceof Copies.Refusal) {
      say(`${stale}This page can no longer be checked.`, "You may need to sign in.", "Reload");
    } else if (saved && !news) {
      say(""); // its banner says so already
    } else {
      say(`${stale}Cannot reach the server.`, `Last confirmed ${stamp(confirmed, zone)}.`);
    }
  }

  async function check() {
    if (outdated && Date.now() >= edge) outdated.hidden = false;
    if (document.hidden) return;
    const turn = ++asked; // only the last question's answer counts
    try {
      const answers = await Promise.all(watch.split(" ").map(ask));
      if (turn === asked) answered(answers.join(""));
    } catch (error) {
      if (turn === asked) unanswered(error);
    }
  }

  setInterval(check, EVERY);
  const wait = edge - Date.now();
  if (wait > 0 && wait < 2 ** 31 - 500) setTimeout(check, wait + 300);
  for (const name of ["online", "offline"]) addEventListener(name, check);
  addEventListener("pageshow", (event) => (event.persisted || saved) && check());
  document.addEventListener("visibilitychange", check);
})();
