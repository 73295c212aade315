// The x-ray's legend, and the inspector.

import assert from "node:assert/strict";
import { test } from "node:test";

import { PHONE, button, fragment, open, picture, status, step } from "./support/explorer.mjs";
import { fingers } from "./support/hands.mjs";
import { menu, openColours, toggle } from "./support/settings.mjs";
import { linkTo, truth } from "./support/truth.mjs";

async function startInspecting(page, { isPhone = false } = {}) {
  await openColours(page, "X-ray");
  await toggle(page, "Inspect points").click();
  if (!isPhone) await button(page, "Close").click();
  await page.getByText("Orbit shown").waitFor();
}

const values = (page) =>
  page
    .locator(".inspector dl > div")
    .evaluateAll((rows) => Object.fromEntries(rows.map((row) => [...row.children].map((cell) => cell.textContent))));

/** What the inspector says once `action` has made it say something new. */
async function inspect(page, action) {
  const before = await page.locator(".inspector dl").textContent();
  await action();
  await page.waitForFunction((before) => document.querySelector(".inspector dl").textContent !== before, before);
  return values(page);
}

test("every layer has a legend and iterates nothing, and the legend's colour is the picture's", async (t) => {
  const page = await open(t, "#re=-0.2&im=0&zoom=1");
  const { samplesComputed } = await status(page);
  const legend = page.getByRole("list", { name: "X-ray legend" });
  await openColours(page, "X-ray");
  const [off, ...layers] = await menu(page, "Layer").getByRole("option").allTextContents();
  const legends = new Set();
  for (const label of layers) {
    await step(page, () => menu(page, "Layer").selectOption({ label }));
    legends.add(await legend.innerText());
  }
  assert.ok(layers.length >= 6 && legends.size === layers.length);

  await step(page, () => menu(page, "Layer").selectOption("interior"));
  const key = await legend.getByText("Proven interior").evaluate((entry) => getComputedStyle(entry, "::before").backgroundColor);
  const middle = (await picture(page)).data.subarray(4 * (250 * 800 + 400));
  // The overlay lets a little of the black set through.
  assert.ok(key.match(/\d+/g).every((level, channel) => Math.abs(middle[channel] - level) < 0.15 * level), key);
  await step(page, () => menu(page, "Layer").selectOption({ label: off }));
  await legend.waitFor({ state: "hidden" });
  assert.equal((await status(page)).samplesComputed, samplesComputed);
});

test("the inspector's values and orbit are those of a plain loop", async (t) => {
  const page = await open(t, "#re=-0.5&im=0&zoom=1.25&samples=1");
  const { samplesComputed } = await status(page);
  await startInspecting(page);
  assert.equal((await values(page)).Interior, "Period 1");
  assert.equal((await inspect(page, () => page.mouse.move(459, 133))).Interior, "Period 3");

  const pixel = 4 / 1.25 / 500;
  const c = [-0.5 + 150.5 * pixel, 30.5 * pixel];
  const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
  const orbit = [[0, 0]];
  let slope = [0, 0];
  for (let z = orbit[0]; Math.hypot(...z) <= 256; orbit.push(z)) {
    slope = times(z, slope).map((part, at) => 2 * part + (at === 0));
    z = times(z, z).map((part, at) => part + c[at]);
  }
  const [last, size] = [orbit.at(-1), Math.hypot(...orbit.at(-1))];
  const said = await inspect(page, () => page.mouse.move(550, 219));
  assert.ok(Math.abs(said["Smooth count"] - (orbit.length - Math.log2(Math.log(size)))) < 2e-3);
  assert.ok(Math.abs(parseFloat(said.Distance) / ((2 * size * Math.log(size)) / Math.hypot(...slope) / pixel) - 1) < 0.01);
  const normal = Math.atan2(last[1], last[0]) - Math.atan2(slope[1], slope[0]);
  assert.ok(Math.cos(normal - (parseFloat(said.Normal) * Math.PI) / 180) > 0.9998, said.Normal);

  const drawn = (await page.locator(".orbit-overlay .halo").getAttribute("points")).split(" ").map((at) => at.split(","));
  assert.equal(drawn.length, orbit.length);
  for (const [at, [re, im]] of orbit.entries()) {
    assert.ok(Math.hypot(drawn[at][0] - (400 + (re + 0.5) / pixel), drawn[at][1] - (250 - im / pixel)) < 1, `z${at}`);
  }
  assert.deepEqual(await status(page).then((now) => [now.state, now.samplesComputed]), ["done", samplesComputed]);
  await page.keyboard.press("Escape");
  await page.getByRole("region", { name: "Inspector" }).waitFor({ state: "hidden" });
});

test("at 1e2000 the inspector agrees with the truth", async (t) => {
  const view = truth("minibrot-1e2000");
  const page = await open(t, linkTo(view));
  await startInspecting(page);
  await page.setViewportSize({ width: view.width, height: view.height });
  await page.addStyleTag({ content: "main > :not(.picture) { visibility: hidden }" });
  const [x, y, count] = view.samples.find(([, , count, distance]) => count !== null && distance > 0.3);
  await page.mouse.move(x, y);
  await page.waitForFunction(
    (count) => [...document.querySelectorAll(".inspector dd")].some((value) => Math.abs(value.textContent - count) < 0.01),
    count,
  );
  const said = await values(page);
  assert.ok(parseInt(said.Skipped) > 50 && parseInt(said.Rebases) > 0, JSON.stringify(said));
  assert.ok((await page.locator(".inspector .halo").getAttribute("points")).split(" ").length > 100);
});

test("while inspecting, a tap picks a point and opens no Julia set", async (t) => {
  const page = await open(t, "#re=-0.5&im=0&zoom=1&iterations=5&samples=1", { ...PHONE, deviceScaleFactor: 1 });
  await startInspecting(page, { isPhone: true });
  const [link, hand] = [await fragment(page), await fingers(page)];
  assert.equal((await inspect(page, () => hand.tap([140, 275])))["Limit reached"], "5");
  assert.equal(await fragment(page), link);
  await button(page, "Stop inspecting").tap();
  assert.ok((await step(page, () => hand.tap([140, 275]))).julia);
});
