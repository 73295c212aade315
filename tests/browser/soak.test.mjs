// A long, careless visit. Set SOAK_SEED to try another.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  assertSamePicture, assertShowsFractal, fields, follow, fragment, open, picture, reach, status,
} from "./support/explorer.mjs";
import { drag, fingers, wheel } from "./support/hands.mjs";
import { memoryOf } from "./support/memory.mjs";
import { engineOf } from "./support/settings.mjs";
import { linkTo, truth } from "./support/truth.mjs";

const STEPS = 2000;
const MB = 2 ** 20;
/** Room for the picture beside a panel. */
const WINDOW = { viewport: { width: 480, height: 200 }, hasTouch: true };
const LINKS = ["#zoom=1", ...["seahorse-1e2", "minibrot-1e100", "julia-1e50", "dendrite-4e1000"].map((name) => linkTo(truth(name)))];
const KEYS = [..."+-[]rhzyjmci", "ArrowLeft", "ArrowUp", "ArrowRight", "ArrowDown"];

/** Lehmer's generator, from 0 to 1. */
const generator = (state) => () => (state = (state * 48271) % 2147483647) / 2147483647;

/** Opens a panel and works one of its controls, as the browser does for a user. Runs in the page. */
async function operate([panel, which, value]) {
  const opener = document.querySelector(`.toolbar [aria-label=${panel}]`);
  if (opener.ariaExpanded === "false") opener.click();
  await new Promise((resolve) => setTimeout(resolve));
  const all = document.querySelectorAll(".panel :is(select, [type=range], [type=checkbox], [type=radio])");
  const controls = [...all].filter((control) => !control.closest("[hidden]"));
  const control = controls[Math.floor(which * controls.length)];
  if (control.matches("select")) control.selectedIndex = value * control.length;
  else if (control.type === "range") control.value = value * control.max;
  else return control.click();
  for (const type of ["input", "change"]) control.dispatchEvent(new Event(type, { bubbles: true }));
}

async function weigh(page, session) {
  await session.send("HeapProfiler.collectGarbage");
  const bytes = async (...program) => (await memoryOf(...program)).evaluate((memory) => memory.buffer.byteLength);
  const { nodes, jsEventListeners: listeners } = await session.send("Memory.getDOMCounters");
  const { usedSize: heap } = await session.send("Runtime.getHeapUsage");
  return { engine: await bytes(engineOf(page), "engine"), page: await bytes(page, "page"), heap, nodes, listeners };
}

test(`${STEPS} random gestures and settings end with no error, the right picture and bounded memory`, async (t) => {
  const random = generator(Number(process.env.SOAK_SEED ?? 20_260_101));
  const pick = (list) => list[Math.floor(random() * list.length)];
  const point = () => [5 + 100 * random(), 70 + 50 * random()];
  const page = await open(t, LINKS[1], WINDOW);
  const [engine, hand, session] = [engineOf(page), await fingers(page), await page.context().newCDPSession(page)];
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));

  const setting = (panel) => () => page.evaluate(operate, [panel, random(), random()]);
  const actions = [
    [20, () => wheel(page, point(), 600 * (random() - 0.55))],
    [14, () => drag(page, point(), point())],
    [4, () => Promise.all([hand.down(point(), point()), hand.move(point(), point()), hand.up()])],
    [3, () => hand.tap(point())],
    [25, () => page.evaluate(() => document.activeElement.blur()).then(() => page.keyboard.press(pick(KEYS)))],
    [27, setting("Colours")],
    [3, setting("Fractal")],
    [3, () => follow(page, pick(LINKS))],
    [1, () => page.setViewportSize({ width: 480 + Math.floor(40 * random()), height: 200 + Math.floor(40 * random()) })],
  ].flatMap(([weight, action]) => Array(weight).fill(action));

  const weights = [];
  for (let step = 1; step <= STEPS; step++) {
    await pick(actions)();
    if (step % 20 === 0) assert.notEqual((await status(page)).state, "error", await fragment(page));
    if (step % (STEPS / 2) === 0) weights.push(await setting("Colours")().then(() => weigh(page, session)));
  }

  // The look is as chance left it, but for what depends on how a picture was reached. The view must have detail.
  await page.keyboard.press("Escape");
  await page.waitForTimeout(1000);
  const look = fields(await fragment(page));
  for (const key of ["v", "julia", "cycling", "x-ray", "stretch"]) delete look[key];
  const link = `#${new URLSearchParams({ ...look, ...fields(LINKS[1]) })}`;
  await follow(page, link);
  await reach(page);
  const last = await picture(page);
  assertShowsFractal(last);
  assertSamePicture(last, await picture(await open(t, link, { viewport: page.viewportSize() })));
  assert.deepEqual(errors, []);
  assert.equal(engineOf(page), engine);

  t.diagnostic(JSON.stringify(weights));
  const [half, whole] = weights;
  const allowed = { engine: 32 * MB, page: 4 * MB, heap: 2 * MB, nodes: 300, listeners: 100 };
  for (const [part, growth] of Object.entries(allowed)) {
    assert.ok(whole[part] - half[part] <= growth, `${part} grew from ${half[part]} to ${whole[part]}`);
  }
  assert.ok(whole.engine < 256 * MB && whole.page < 32 * MB);
});
