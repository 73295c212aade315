// A careless user. Its events are made in the page, since real ones wait a frame each; gestures.test.mjs has those.

/** Runs in the page, and returns a function that takes so many more random steps. */
export function monkey({ seed, links }) {
  // Lehmer's generator.
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const pick = (list, share = random()) => list[Math.floor(share * list.length)];
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const spot = () => ({ clientX: innerWidth * random(), clientY: innerHeight * random(), bubbles: true, cancelable: true });
  const send = (event) => document.querySelector(".picture").dispatchEvent(event);

  /** Each finger comes down, moves if it is to, and lifts. */
  const touch = (fingers, moves) => async () => {
    const pointerType = fingers > 1 ? "touch" : pick(["touch", "mouse"]);
    const spots = Array.from({ length: fingers }, spot);
    for (const type of ["pointerdown", ...Array(moves).fill("pointermove"), pick(["pointerup", "pointerup", "pointercancel"])]) {
      if (type === "pointermove") spots[0] = spot();
      spots.forEach((at, finger) => send(new PointerEvent(type, { ...at, pointerType, pointerId: 10 + finger })));
      if (type === "pointermove") await pause(4);
    }
  };

  const setting = (panel) => async () => {
    const [which, value, opener] = [random(), random(), document.querySelector(`.toolbar [aria-label=${panel}]`)];
    while (!document.querySelector(`.panel[aria-label=${panel}]`) || opener.ariaExpanded === "false") {
      if (opener.ariaExpanded === "false") opener.click();
      await pause(0);
    }
    const all = document.querySelectorAll(".panel :is(select, [type=range], [type=checkbox], [type=radio])");
    // With no GPU, a 3D formula is rightly an error.
    const control = pick([...all].filter((control) => !control.closest("[hidden], [name=formula]")), which);
    if (control.matches("select")) control.selectedIndex = value * control.length;
    else if (control.type === "range") control.value = value * control.max;
    else return control.click();
    for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
  };

  const keys = [..."+-[]rhzyjmci", "ArrowLeft", "ArrowUp", "ArrowRight", "ArrowDown"];
  const actions = [
    [20, () => send(new WheelEvent("wheel", { ...spot(), deltaY: 600 * (random() - 0.55) }))],
    [14, touch(1, 2)],
    [5, touch(2, 2)],
    [3, touch(1, 0)],
    [25, () => send(new KeyboardEvent("keydown", { key: pick(keys), bubbles: true }))],
    [27, setting("Colours")],
    [3, setting("Fractal")],
    [3, () => (location.hash = pick(links))],
  ].flatMap(([weight, action]) => Array(weight).fill(action));

  return async (steps) => {
    for (let step = 0; step < steps; step++) {
      await pick(actions)();
      // Most steps interrupt a picture, and now and then one is let finish.
      await pause(random() < 0.02 ? 100 : 0);
      if (window.fractalwonder.status().state === "error") throw new Error(`an error at ${location.hash}`);
    }
  };
}
