// An acknowledgment is noted on the device first, and sent whenever the server can be reached.
// Each is kept under its maker's name, and only his own pages show it or send it.
(() => {
  const RETRY = 20_000;
  const reader = document.querySelector("form.sign-out")?.dataset.reader;
  if (!reader) return;
  const prefix = `acknowledgment:${reader}:`;
  const forms = [...document.querySelectorAll("form.acknowledge")];
  const box = document.getElementById("freshness");
  const elsewhere = box.appendChild(document.createElement("p"));
  const formOf = (act) => forms.find((form) => form.elements.act.value === act);
  let sending = Promise.resolve();

  function waiting() {
    try {
      const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
      return keys.map((key) => JSON.parse(localStorage[key]));
    } catch {
      return [];
    }
  }

  function tell(note, words, done = true) {
    const form = formOf(note.act);
    if (!form) return (elsewhere.textContent = words && `${note.label}: ${words}`);
    form.querySelector("button").hidden = done;
    form.querySelector("[role=status]").textContent = words;
    for (const count of form.closest("section")?.querySelectorAll(".due-count") ?? []) {
      const made = form.closest("section").querySelectorAll(".acknowledge button[hidden]").length;
      count.textContent = count.dataset.due - made || "none";
    }
  }

  const when = (moment) => stamp(moment, box.dataset.zone);
  const unsent = (note, until = "there is a signal") =>
    tell(note, `Acknowledged on this device at ${when(note.made)}. Not sent until ${until}.`);

  // What is sent at the tap takes the server's time, which is better kept than the device's.
  async function send(note, atOnce) {
    const body = new URLSearchParams({ act: note.act, reader, made_at: atOnce ? "" : note.made });
    const token = document.cookie.match(/\bcsrftoken=(\w+)/)?.[1] ?? "";
    const headers = { Accept: "application/json", "X-CSRFToken": token };
    const signal = AbortSignal.timeout(10_000);
    const response = await fetch("/my/acknowledge/", { method: "POST", body, headers, signal });
    if (response.status === 403) return unsent(note, "you sign in again");
    const answer = await response.json();
    if (response.ok && answer.made_at) {
      localStorage.removeItem(prefix + note.act);
      tell(note, formOf(note.act) ? `Acknowledged at ${when(answer.made_at)}.` : "");
      return true;
    }
    if (![400, 404].includes(response.status)) return unsent(note);
    localStorage.removeItem(prefix + note.act);
    tell(note, `Not acknowledged. ${answer.detail}`, false);
  }

  // Or the saved copy of his page would ask for them again.
  async function renewMyPage() {
    const began = Date.now();
    if (await Copies.find("/my/")) await Copies.renew("/my/", await Copies.get("/my/", reader), began);
  }

  function sendAll(justMade) {
    sending = sending.then(async () => {
      let sent = false;
      for (const note of waiting()) {
        const atOnce = note.act === justMade && Date.now() - Date.parse(note.made) < 2000;
        if ((await send(note, atOnce).catch(() => unsent(note))) === true) sent = true;
      }
      if (sent) dispatchEvent(new Event("highball:acknowledged"));
      if (sent) await renewMyPage().catch(() => {});
    });
  }

  for (const form of forms) {
    form.addEventListener("submit", (event) => {
      const note = { act: form.elements.act.value, label: form.dataset.label, made: new Date() };
      try {
        localStorage[prefix + note.act] = JSON.stringify(note);
      } catch {
        return; // no storage: the form is sent in the ordinary way
      }
      event.preventDefault();
      tell(note, "Sending…");
      sendAll(note.act);
    });
  }
  for (const note of waiting()) unsent(note);
  sendAll();
  addEventListener("online", () => sendAll());
  setInterval(() => sendAll(), RETRY);
})();
