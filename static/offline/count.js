// Keeps the masthead's count of unacknowledged bulletins true while a page stays open.
(() => {
  const EVERY = 30_000;
  const badge = document.getElementById("unacknowledged"); // a saved copy has none
  const reader = document.querySelector("form.sign-out")?.dataset.reader;
  if (!badge) return;
  let asked = 0;

  async function ask() {
    const options = { cache: "no-store", redirect: "manual", signal: AbortSignal.timeout(8000) };
    const answer = await (await fetch("/my/count/", options)).json();
    // Somebody else may have signed in on this device since.
    return answer.reader === reader ? answer.count : null;
  }

  async function update() {
    if (document.hidden) return;
    const turn = ++asked; // only the last question's answer counts
    const count = await ask().catch(() => null);
    if (turn === asked) badge.dataset.count = badge.firstElementChild.textContent = count ?? "?";
  }

  setInterval(update, EVERY);
  for (const name of ["online", "highball:changed", "highball:acknowledged"]) {
    addEventListener(name, update);
  }
  addEventListener("pageshow", (event) => event.persisted && update());
  document.addEventListener("visibilitychange", update);
})();
