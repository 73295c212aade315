// Find minibrot.

import assert from "node:assert/strict";
import { test } from "node:test";

import {
  DESKTOP, alerts, assertShowsFractal, button, follow, fragment, open, picture, rawData, reach, step,
} from "./support/explorer.mjs";
import { ENDLESS, linkTo, truth } from "./support/truth.mjs";

const depth = ({ zoom }) => Number(zoom.split("e")[1]);

for (const [name, zoom, period] of [
  ["minibrot-1e100", "1e70", "402"],
  ["minibrot-1e2000", "1e1500", "2,663"],
]) {
  test(`from ${zoom}, one click frames the minibrot of period ${period}`, async (t) => {
    const view = truth(name);
    const page = await open(t, linkTo(view, { zoom, iterations: "auto", palette: "fire" }));
    const announced = page.getByText(`Found a minibrot of period ${period}.`).waitFor();
    const found = await step(page, () => button(page, "Find minibrot").click());
    await announced;
    assert.ok(Math.abs(depth(found) - depth(view)) <= 1, found.zoom);
    assert.equal(found.palette, "fire");

    const inside = (await rawData(page)).filter((value, index) => index % 2 === 0 && value === Infinity).length;
    const share = inside / (DESKTOP.viewport.width * DESKTOP.viewport.height);
    assert.ok(share > 0.005 && share < 0.4, `${share} of the picture is inside the set`);
    assertShowsFractal(await picture(page));
  });
}

test("it can stop part of the way", async (t) => {
  const view = truth("minibrot-1e100");
  const page = await open(t, linkTo(view, { zoom: "1e70" }));
  await button(page, "Go to").click();
  const found = await step(page, () => button(page, "Half way").click());
  assert.ok(Math.abs(depth(found) - (70 + depth(view)) / 2) <= 1, found.zoom);
});

test("a long search shows progress, and Cancel, Escape or moving on ends it", async (t) => {
  const page = await open(t, ENDLESS, { state: "rendering" });
  const progress = page.getByRole("progressbar", { name: "Looking for a minibrot" });
  for (const stop of [
    () => button(page, "Cancel").click(),
    () => page.keyboard.press("Escape"),
    () => follow(page, "#zoom=1"),
  ]) {
    await button(page, "Find minibrot").click();
    await progress.waitFor();
    await stop();
    await progress.waitFor({ state: "detached" });
  }
  await reach(page);
  assert.deepEqual([await fragment(page), await alerts(page)], ["#zoom=1", ""]);
});

test("where there is none to find, it says so and stays put", async (t) => {
  const page = await open(t, "#re=3&im=3&zoom=100");
  await button(page, "Find minibrot").click();
  await page.getByRole("alert").waitFor();
  assert.match(await alerts(page), /minibrot/i);
  assert.equal(await fragment(page), "#re=3&im=3&zoom=100");
});

test("from the whole set, it says to zoom in first", async (t) => {
  const page = await open(t);
  const link = await fragment(page);
  await page.keyboard.press("m");
  await page.getByText("Zoom in on a branch").waitFor();
  assert.equal(await fragment(page), link);
});
