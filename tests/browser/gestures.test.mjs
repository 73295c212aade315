// Mouse, touch and key gestures, all at 1e1000 so that any f64 on the way would show.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { DESKTOP, PHONE, button, fields, fragment, open, reach, step } from "./support/explorer.mjs";
import { drag, fingers, mouse, wheel } from "./support/hands.mjs";
import { assertAt, carried, magnification } from "./support/plane.mjs";
import { linkTo, truth } from "./support/truth.mjs";

const LINK = linkTo(truth("dendrite-4e1000"));
const SHIFT = 8;

/** The page, and a function that makes one gesture and says what it did to the view. */
async function explore(t, device = DESKTOP) {
  const page = await open(t, LINK, device);
  async function gesture(action) {
    const before = fields(await fragment(page));
    const after = await step(page, action);
    assert.equal(after.julia, undefined);
    const carry = (position) => carried(position, before, after, device.viewport);
    return { carry, factor: magnification(before, after), rotation: Number(after.rotation ?? 0) };
  }
  return { page, gesture };
}

function assertNear(actual, expected) {
  assert.ok(Math.abs(actual / expected - 1) < 1e-4, `${actual}, not ${expected}`);
}

test("a drag carries the point under the pointer", async (t) => {
  const { page, gesture } = await explore(t);
  const { carry, factor } = await gesture(() => drag(page, [400, 300], [523, 211]));
  assertAt(carry([400, 300]), [523, 211]);
  assert.equal(factor, 1);
});

for (const reducedMotion of ["no-preference", "reduce"]) {
  test(`a flick ${reducedMotion === "reduce" ? "stops dead under reduced motion" : "coasts on"}`, async (t) => {
    const { page, gesture } = await explore(t, { ...DESKTOP, reducedMotion });
    const { carry } = await gesture(async () => {
      const hand = await mouse(page);
      await Promise.all([hand.down([400, 300], 0), hand.move([420, 300], 16)]);
      for (const frame of [2, 3, 4, 5]) await hand.move([400 + 20 * frame, 300], 16 * frame);
      await hand.up([500, 300], 85);
    });
    const [x, y] = carry([400, 300]);
    if (reducedMotion === "reduce") assertAt([x, y], [500, 300]);
    else assert.ok(x > 700 && Math.abs(y - 300) < 1e-3, `${x}, ${y}`);
  });
}

test("the wheel and a trackpad pinch zoom about the pointer", async (t) => {
  const { page, gesture } = await explore(t);
  const turned = await gesture(() => wheel(page, [610, 130], -200));
  assertNear(turned.factor, 2);
  assertAt(turned.carry([610, 130]), [610, 130]);

  await page.keyboard.down("Control");
  const pinched = await gesture(() => wheel(page, [350, 380], 35));
  assertNear(pinched.factor, Math.SQRT1_2);
  assertAt(pinched.carry([350, 380]), [350, 380]);
  assert.equal(await page.evaluate(() => visualViewport.scale), 1);
});

test("a double click zooms in, or out with Shift, and opens no Julia set", async (t) => {
  const { page, gesture } = await explore(t);
  for (const [modifiers, expected] of [[0, 3], [SHIFT, 1 / 3]]) {
    const { carry, factor } = await gesture(async () => {
      const [hand, at] = [await mouse(page, modifiers), [500, 200]];
      await Promise.all([hand.down(at, 0), hand.up(at, 50), hand.down(at, 150), hand.up(at, 200)]);
      await sleep(800);
    });
    assertNear(factor, expected);
    assertAt(carry([500, 200]), [500, 200]);
  }
});

test("Shift and a drag zoom to a box", async (t) => {
  const { page, gesture } = await explore(t);
  const { carry } = await gesture(async () => {
    const hand = await mouse(page, SHIFT);
    await Promise.all([hand.down([400, 200], 0), hand.move([600, 325], 20)]);
    await page.locator(".zoom-box").waitFor();
    await hand.up([600, 325], 500);
  });
  assertAt(carry([400, 200]), [0, 0]);
  assertAt(carry([600, 325]), [800, 500]);
});

test("holding a button zooms for as long as it is held: in, or out with the right one", async (t) => {
  const { page, gesture } = await explore(t);
  for (const button of ["left", "right"]) {
    const { carry, factor } = await gesture(() => page.mouse.click(450, 300, { button, delay: 1500 }));
    assert.ok((button === "left" ? factor : 1 / factor) > 1.5, `${factor}`);
    assertAt(carry([450, 300]), [450, 300]);
  }
});

test("keys move, zoom and rotate, and the compass turns the picture upright", async (t) => {
  const { page, gesture } = await explore(t);
  const press = (key) => gesture(() => page.keyboard.press(key));
  assertAt((await press("ArrowRight")).carry([400, 250]), [300, 250]);
  assertAt((await press("ArrowUp")).carry([400, 250]), [400, 350]);
  assert.equal((await press("+")).factor, 2);
  assert.equal((await press("-")).factor, 0.5);
  assert.equal((await press("[")).rotation, 345);
  assertAt((await press("ArrowLeft")).carry([400, 250]), [500, 250]);
  assert.equal((await gesture(() => button(page, "Reset rotation").click())).rotation, 0);
  assert.equal((await press("]")).rotation, 15);
  assert.equal((await press("r")).rotation, 0);
});

test("one finger drags, and a double tap zooms", async (t) => {
  const { page, gesture } = await explore(t, PHONE);
  const hand = await fingers(page);
  const dragged = await gesture(async () => {
    await Promise.all([hand.down([100, 300]), hand.move([180.5, 240])]);
    await hand.rest();
  });
  assertAt(dragged.carry([100, 300]), [180.5, 240]);

  const tapped = await gesture(() => Promise.all([hand.tap([200, 200]), hand.tap([200, 200])]));
  assertNear(tapped.factor, 3);
  assertAt(tapped.carry([200, 200]), [200, 200]);
});

test("two fingers pinch, keeping their points, and twist", async (t) => {
  const { page, gesture } = await explore(t, PHONE);
  const hand = await fingers(page);
  const pinched = await gesture(async () => {
    await Promise.all([hand.down([150, 300], [210, 300]), hand.move([100, 300], [280, 300])]);
    await hand.rest();
  });
  assertNear(pinched.factor, 3);
  assertAt(pinched.carry([180, 300]), [190, 300]);
  assert.equal(pinched.rotation, 0);

  const twisted = await gesture(async () => {
    await hand.down([100, 300], [260, 300]);
    for (let degrees = 10; degrees <= 90; degrees += 10) {
      const [dy, dx] = [Math.sin, Math.cos].map((f) => 80 * f((degrees * Math.PI) / 180));
      await hand.move([180 - dx, 300 - dy], [180 + dx, 300 + dy]);
    }
    await hand.rest();
  });
  assert.ok(twisted.rotation > 65 && twisted.rotation < 90, `${twisted.rotation}`);
  assertNear(twisted.factor, 1);
});

test("a cancelled touch keeps what it had moved, and a cancelled tap does nothing", async (t) => {
  const { page, gesture } = await explore(t, PHONE);
  const hand = await fingers(page);
  const { carry } = await gesture(async () => {
    await Promise.all([hand.down([100, 300]), hand.move([160, 300])]);
    await hand.cancel();
  });
  assertAt(carry([100, 300]), [160, 300]);

  const link = await fragment(page);
  await Promise.all([hand.down([100, 300]), hand.cancel()]);
  await sleep(800);
  await reach(page);
  assert.equal(await fragment(page), link);
});
