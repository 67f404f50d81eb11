// Day or night: the device decides until the reader does. Not deferred, so no white flash.
(() => {
  const root = document.documentElement;
  const device = matchMedia("(prefers-color-scheme: dark)");
  const isNight = () => (root.dataset.theme ? root.dataset.theme === "night" : device.matches);

  try {
    if (localStorage.theme) root.dataset.theme = localStorage.theme;
  } catch {
    // Storage is switched off: the choice lasts for one page.
  }

  // The stylesheet puts this at the foot of every printed page.
  addEventListener("beforeprint", () => {
    const imprint = document.getElementById("imprint");
    if (imprint) root.style.setProperty("--imprint", JSON.stringify(imprint.textContent));
  });

  addEventListener("DOMContentLoaded", () => {
    const button = document.getElementById("theme");
    if (!button) return;
    const show = () => button.setAttribute("aria-pressed", isNight());
    button.hidden = false;
    show();
    device.addEventListener("change", show);
    button.addEventListener("click", () => {
      root.dataset.theme = isNight() ? "day" : "night";
      show();
      try {
        localStorage.theme = root.dataset.theme;
      } catch {
        // As above.
      }
    });
  });
})();
