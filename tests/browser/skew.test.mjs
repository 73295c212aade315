// Flipped and stretched views.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PNG } from "pngjs";

import { button, difference, field, open, picture, step } from "./support/explorer.mjs";
import { drag, wheel } from "./support/hands.mjs";
import { toggle } from "./support/settings.mjs";

const SKEWED = "#re=-0.75&im=0.1&zoom=20&rotation=30&flip=on&stretch=2&stretch-angle=20&iterations=200&samples=1&mapping=power&dither=off";

function crop(image, x, y, width, height) {
  const part = new PNG({ width, height });
  PNG.bitblt(image, part, x, y, width, height, 0, 0);
  return part;
}

test("the controls flip and stretch the picture, and Home and Fit undo the stretch", async (t) => {
  const page = await open(t, "#re=-0.75&im=0.1&zoom=20&iterations=200&samples=1&mapping=power&dither=off");
  const upright = await picture(page);
  await button(page, "Fractal").click();
  await page.getByText("Flip and stretch").click();
  assert.equal((await step(page, () => toggle(page, "Flip").check())).flip, "on");
  const mirrored = new PNG(upright);
  for (let y = 0; y < upright.height; y++) PNG.bitblt(upright, mirrored, 0, y, upright.width, 1, 0, upright.height - 1 - y);
  assert.ok(difference(mirrored, await picture(page)) < 0.01);

  await field(page, "Stretch").fill("2,5");
  assert.equal((await step(page, () => page.keyboard.press("Enter"))).stretch, "2.5");
  await button(page, "Go to").click();
  await field(page, "minX").fill("-1, 0, -0.5, 0.5");
  assert.equal((await step(page, () => button(page, "Fit").click())).stretch, undefined);
  assert.equal((await step(page, () => button(page, "Home").click())).flip, undefined);
});

test("on a skewed view the picture follows a drag, and the point under the wheel stays", async (t) => {
  const page = await open(t, SKEWED);
  const before = await picture(page);
  await step(page, () => drag(page, [300, 200], [400, 230]));
  assert.ok(difference(crop(before, 0, 0, 700, 470), crop(await picture(page), 100, 30, 700, 470)) < 0.01);

  const constantAt = async (x, y) => {
    const { julia } = await step(page, () => page.mouse.click(x, y));
    await step(page, () => page.keyboard.press("j"));
    return julia.split(",").map(Number);
  };
  const [re, im] = await constantAt(600, 120);
  const view = await step(page, () => wheel(page, [600, 120], -300));
  const after = await constantAt(600, 120);
  assert.ok(Math.hypot(after[0] - re, after[1] - im) < 1e-9, `${after}`);
  assert.deepEqual([view.flip, view.stretch], ["on", "2"]);
});
