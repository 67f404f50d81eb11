// Remembers the train from one trip sheet to the next. What it remembers is only put in the form,
// and marked there: a sheet is made from its address and from nothing else.
(() => {
  const form = document.getElementById("trip-form");
  const store = `highball:train:${document.body.dataset.railroad}`;
  const asked = new URLSearchParams(location.search);
  const route = ["from", "to", "via", "at", "known_at", "detail"];
  const facts = [...form.elements].filter((field) => field.name && !route.includes(field.name));

  function recall() {
    try {
      return JSON.parse(localStorage.getItem(store)) ?? {};
    } catch {
      return {};
    }
  }

  function offer(field, values) {
    if (field.type === "checkbox") return (field.checked = values.includes(field.value));
    const possible = !field.options || [...field.options].some((each) => each.value === values[0]);
    if (!possible || !values[0] || field.value === values[0]) return false;
    field.value = values[0];
    return true;
  }

  const remembered = recall();
  for (const field of facts) {
    if (asked.has(field.name) || !Array.isArray(remembered[field.name])) continue;
    if (!offer(field, remembered[field.name])) continue;
    field.closest("label").classList.add("remembered");
    document.getElementById("remembered").hidden = false;
    document.getElementById("trip-question")?.setAttribute("open", "");
  }

  // Not every browser unfolds what a link points into.
  document.querySelector("main").addEventListener("click", ({ target }) => {
    const id = target.closest('a[href^="#"]')?.hash.slice(1);
    document.getElementById(id)?.closest("details")?.setAttribute("open", "");
  });

  // The route that was chosen belongs to the old two ends.
  for (const end of [form.elements.from, form.elements.to]) {
    end.addEventListener("change", () => form.elements.via && (form.elements.via.value = ""));
  }

  form.addEventListener("submit", () => {
    const typed = new FormData(form);
    for (const { name } of facts) remembered[name] = typed.getAll(name);
    try {
      localStorage.setItem(store, JSON.stringify(remembered));
    } catch {
      // A browser that keeps nothing still makes the sheet.
    }
  });
})();
