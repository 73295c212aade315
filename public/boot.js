// Speaks for the page while its WebAssembly cannot: before it has started, and after it has crashed.
(() => {
  let started = false;
  let failed = false;
  let settle;
  const settled = new Promise((resolve) => (settle = resolve));

  const standIn = {
    status: () => ({
      state: failed ? "error" : "starting",
      backend: "cpu",
      threads: 0,
      samplesComputed: 0,
      renderMs: 0,
      phases: { referenceMs: 0, tablesMs: 0, pixelsMs: 0, colourMs: 0, firstPixelsMs: 0 },
    }),
    async rawData() {
      await settled;
      if (failed) throw new Error("the page is not running");
      return window.fractalwonder.rawData();
    },
  };
  window.fractalwonder = standIn;

  function fail() {
    if (failed) return;
    failed = true;
    window.fractalwonder = standIn;
    settle();
    const message = document.createElement("p");
    message.className = "crash glass";
    message.setAttribute("role", "alert");
    message.textContent = started
      ? "Fractal Wonder has crashed. Reloading keeps your place."
      : "Fractal Wonder could not start. Check the connection and reload, or try a newer browser: it needs WebAssembly.";
    const show = () => document.body.append(message);
    if (document.body) show();
    else addEventListener("DOMContentLoaded", show);
  }

  // Browser extensions throw errors of their own, so once the page runs only a trap counts.
  const judge = (error) => (!started || error instanceof WebAssembly.RuntimeError) && fail();
  // A script that cannot be fetched reports on its own element, which only capturing hears.
  addEventListener("error", (event) => judge(event.error), { capture: true });
  addEventListener("unhandledrejection", ({ reason }) => judge(reason));
  addEventListener("TrunkApplicationStarted", () => {
    started = true;
    // An error before now cannot have been the page's own.
    failed = false;
    document.querySelector(".crash")?.remove();
    settle();
  });
})();
