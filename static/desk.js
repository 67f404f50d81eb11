// The desk works without this. It adds rows, live read-backs, and pasting from a spreadsheet.
(() => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];

  // Rows

  function addRow(prefix) {
    const total = document.getElementById(`id_${prefix}-TOTAL_FORMS`);
    const blank = document.getElementById(`${prefix}-blank`).innerHTML;
    const rows = document.getElementById(`${prefix}-rows`);
    rows.insertAdjacentHTML("beforeend", blank.replaceAll("__prefix__", total.value++));
    prepare(rows.lastElementChild);
    return rows.lastElementChild;
  }

  // A condition shows the tests in use, and offers the others in a list.
  function offerTests(row) {
    const inUse = (field) =>
      field.matches(".wrong") ||
      all("input", field).some((input) => (input.type === "checkbox" ? input.checked : input.value)) ||
      (field.matches(".select") && field.querySelector("select").value);
    const picker = document.createElement("select");
    picker.setAttribute("aria-label", "Add a test");
    picker.add(new Option("Add a test…", ""));
    const fields = all(".field", row);
    fields.forEach((field, number) => {
      field.hidden = !inUse(field);
      if (field.hidden) picker.add(new Option(field.dataset.field, number));
    });
    picker.addEventListener("change", () => {
      const field = fields[picker.value];
      picker.selectedOptions[0].remove();
      picker.value = "";
      field.hidden = false;
      (field.querySelector("input") ?? field.querySelector("select"))?.focus();
    });
    row.querySelector(".fields").after(picker);
  }

  function prepare(element) {
    if (element.matches("[data-tests]")) offerTests(element);
  }

  // Read-backs: the server renders the page as typed so far, and its live parts are copied here.

  function copyChoices(select, fresh) {
    const values = (each) => [...each.options].map((option) => option.value).join();
    if (values(select) === values(fresh)) return;
    // A choice that no longer fits is kept, to be refused: dropping it would change the meaning.
    const chosen = select.selectedOptions[0];
    select.replaceChildren(...all("option", fresh).map((each) => new Option(each.text, each.value)));
    if (chosen && ![...select.options].some((each) => each.value === chosen.value)) select.add(chosen);
    select.value = chosen?.value ?? "";
  }

  function readBack(form) {
    let timer, latest;
    async function refresh() {
      const mine = (latest = {});
      const body = new URLSearchParams(new FormData(form));
      body.set("preview", "live");
      const answer = await fetch(location.href, { method: "POST", body }).catch(() => null);
      const html = answer?.ok && !answer.redirected ? await answer.text() : "";
      if (mine !== latest) return;
      const page = new DOMParser().parseFromString(html, "text/html");
      for (const part of all("[data-live]", form)) {
        const fresh = page.getElementById(part.id);
        if (!fresh) part.textContent = part.matches(".read-back") ? "No read-back: the server did not answer." : "";
        else if (part.innerHTML !== fresh.innerHTML) part.innerHTML = fresh.innerHTML;
      }
      for (const select of all("select[id]", form)) {
        const fresh = page.getElementById(select.id);
        if (fresh) copyChoices(select, fresh);
      }
      for (const blank of all("template", form)) {
        blank.innerHTML = page.getElementById(blank.id)?.innerHTML ?? blank.innerHTML;
      }
    }
    form.addEventListener("input", () => {
      clearTimeout(timer);
      timer = setTimeout(refresh, 300);
    });
    form.addEventListener("submit", () => clearTimeout(timer));
  }

  // Tables

  function fill(control, words) {
    if (!control || control.type === "checkbox" || control.type === "hidden") return;
    if (control.tagName !== "SELECT") return void (control.value = words);
    const named = (option) => [option.text, option.value].some((each) => each.toLowerCase() === words.toLowerCase());
    if (!words && ![...control.options].some(named)) return;
    // What fits no choice is sent as it is, so that the server refuses it by name.
    if (![...control.options].some(named)) control.add(new Option(words));
    [...control.options].find(named).selected = true;
  }

  function paste(event) {
    const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
    const cell = event.target.closest("td");
    if (!cell || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    let row = cell.parentElement;
    text.split(/\r?\n/).forEach((line, number) => {
      if (number) {
        do row = row.nextElementSibling ?? addRow("new");
        while (row.matches(".also"));
      }
      line.split("\t").forEach((words, column) => {
        fill(row.cells[cell.cellIndex + column]?.querySelector("input, select"), words.trim());
      });
    });
  }

  // A link in a table, or its next page, would lose many rows of typing.
  function guardTyping(form) {
    let unsaved = form.querySelector(".fault") !== null;
    for (const kind of ["input", "paste"]) form.addEventListener(kind, () => (unsaved = true));
    form.addEventListener("submit", () => (unsaved = false));
    addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
  }

  for (const button of all("[data-add]")) {
    button.hidden = false;
    button.addEventListener("click", (event) => {
      event.preventDefault();
      all("input, select, textarea", addRow(button.dataset.add)).find((each) => each.offsetParent)?.focus();
    });
  }
  // A half-typed time would be sent as none at all. The browser stops that, if it can show the box.
  addEventListener("invalid", (event) => event.target.closest("details")?.setAttribute("open", ""), true);
  all("[data-tests]").forEach(prepare);
  all("form[data-previews]").forEach(readBack);
  for (const table of all("[data-grid]")) {
    table.addEventListener("paste", paste);
    guardTyping(table.closest("form"));
    table.querySelector(".fault")?.scrollIntoView({ block: "nearest", inline: "center" });
  }
})();
