// The engine behind the page: exact, and doing no more work than it must.

import assert from "node:assert/strict";
import { test } from "node:test";

import { DESKTOP, button, difference, open, picture, rawData, status, step } from "./support/explorer.mjs";
import { drag } from "./support/hands.mjs";
import { option } from "./support/settings.mjs";
import { assertTrue, linkTo, truth } from "./support/truth.mjs";

const sized = ({ width, height }) => ({ viewport: { width, height } });

for (const name of ["seahorse-1e2", "spiral-1e6-rotated", "minibrot-1e100", "minibrot-1e2000", "julia-1e400"]) {
  test(`${name} matches the truth, on every core`, async (t) => {
    const view = truth(name);
    const page = await open(t, linkTo(view), sized(view));
    assertTrue(view, await rawData(page));
    const { backend, threads, samplesComputed, renderMs, phases } = await status(page);
    assert.equal(backend, "cpu");
    assert.ok(threads >= 2, `${threads} threads`);
    assert.ok(samplesComputed > 0 && renderMs > 0 && phases.pixelsMs > 0 && phases.colourMs > 0);
    assert.deepEqual(Object.keys(phases), ["referenceMs", "tablesMs", "pixelsMs", "colourMs", "firstPixelsMs"]);
  });
}

test("status and rawData never speak of an earlier Scene", async (t) => {
  const view = truth("seahorse-1e2");
  const page = await open(t, "", sized(view));
  const state = await page.evaluate((link) => {
    location.hash = link;
    return window.fractalwonder.status().state;
  }, linkTo(view));
  assert.equal(state, "rendering");
  assertTrue(view, await rawData(page));
});

test("a palette recolours the picture and iterates nothing", async (t) => {
  // A fixed grid, since adaptive samples follow the look and are topped up later.
  const link = linkTo(truth("minibrot-1e100"), { samples: 4 });
  const page = await open(t, link);
  const [before, { samplesComputed }] = [await picture(page), await status(page)];
  await button(page, "Colours").click();
  assert.ok((await page.getByRole("radio").count()) >= 5);
  assert.equal((await step(page, () => option(page, "Palette", "Fire").check())).palette, "fire");
  assert.equal((await status(page)).samplesComputed, samplesComputed);

  const after = await picture(page);
  assert.ok(difference(before, after) > 0.5);
  assert.equal(difference(after, await picture(await open(t, `${link}&palette=fire`))), 0);
});

for (const name of ["seahorse-1e2", "minibrot-1e100", "dendrite-4e1000"]) {
  test(`a pan at ${name} iterates only the pixels that it uncovers`, async (t) => {
    const page = await open(t, linkTo(truth(name)));
    const { height } = DESKTOP.viewport;
    const iterated = async (action) => {
      const before = (await status(page)).samplesComputed;
      await step(page, action);
      return (await status(page)).samplesComputed - before;
    };
    const dragged = await iterated(() => drag(page, [400, 300], [437, 300]));
    assert.ok(dragged > 0 && dragged <= 37 * height, `${dragged} by a drag`);
    const keyed = await iterated(() => page.keyboard.press("ArrowLeft"));
    assert.ok(keyed > 0 && keyed <= 100 * height, `${keyed} by a key`);
  });
}
