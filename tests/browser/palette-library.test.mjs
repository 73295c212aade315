// Finding palettes, favourites, and choosing among a file's gradients.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { PHONE, button, field, fields, fragment, open, reach, status, step } from "./support/explorer.mjs";
import { drop, stored, written } from "./support/files.mjs";
import { TALL, VIEW, current, exported, listed, misfits, stopsOf } from "./support/palettes.mjs";
import { menu, openColours, option } from "./support/settings.mjs";

const CHECKSUMS = new URL("../../fractalwonder-core/src/colour/palette/library/checksums.txt", import.meta.url);

async function library(t, options = TALL) {
  const page = await open(t, VIEW, options);
  await openColours(page);
  await button(page, "All palettes").click();
  return page;
}

test("the library is searched and filtered, and a choice only recolours", async (t) => {
  const page = await library(t);
  const { samplesComputed } = await status(page);
  assert.ok((await listed(page)).length >= 160);
  await menu(page, "Show").selectOption("Wide");
  assert.ok((await listed(page)).length >= 56 && !(await listed(page)).includes("Classic"));
  await field(page, "Search").pressSequentially("GOLD");
  assert.deepEqual(await listed(page), ["Rose gold"]);
  assert.equal((await step(page, () => option(page, "Palette", "Rose gold").check())).palette, "rose-gold");
  assert.equal(await page.locator(".current .words .note").textContent(), "Metal · Wide · Colour-blind safe");
  assert.equal((await button(page, "Edit").count()) + (await button(page, "Delete").count()), 0);
  assert.equal((await status(page)).samplesComputed, samplesComputed);

  await field(page, "Search").fill("no such thing");
  await page.getByText("No palette matches.").waitFor();
  await field(page, "Search").fill("");
  await menu(page, "Show").selectOption("Colour-blind safe");
  const safe = await listed(page);
  assert.ok(safe.includes("Cividis") && !safe.includes("Turbo"));
  assert.equal(await page.locator(".safe").count(), safe.length);
});

test("the page makes exactly the colours that were frozen natively", async (t) => {
  const page = await library(t);
  const frozen = readFileSync(CHECKSUMS, "utf8").split("\n");
  for (const name of ["Opal", "Agate", "Turbo", "Viridis", "Dawn"]) {
    await step(page, () => option(page, "Palette", name).check());
    const bytes = stopsOf(await exported(t, page)).flatMap(([position, ...levels]) => [
      ...[24, 16, 8, 0].map((shift) => (Math.round(position * 1e6) >> shift) & 255),
      ...levels,
    ]);
    const sum = [...bytes, 0].reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
    assert.ok(frozen.includes(`${name.toLowerCase()} ${sum.toString(16).padStart(8, "0")}`), name);
  }
});

test("favourites sort first, outlast a reload, and lead the key for the next palette", async (t) => {
  const page = await library(t);
  for (const name of ["Lagoon", "Agate"]) {
    await step(page, () => option(page, "Palette", name).check());
    await button(page, "Favourite").click();
  }
  assert.deepEqual((await listed(page)).slice(0, 3), ["Agate", "Lagoon", "Classic"]);
  assert.equal((await stored(page, "favourite")).length, 2);
  await page.reload();
  await reach(page);
  await openColours(page);
  await option(page, "Palette", "Agate").waitFor();
  assert.deepEqual((await listed(page)).slice(0, 3), ["Agate", "Lagoon", "Classic"]);
  assert.equal((await step(page, () => page.keyboard.press("c"))).palette, "lagoon");
  await button(page, "Favourite").and(page.locator("[aria-pressed=true]")).click();
  assert.deepEqual((await listed(page)).slice(0, 2), ["Agate", "Classic"]);
  await option(page, "Palette", "Classic").focus();
  assert.equal((await step(page, () => page.keyboard.press("ArrowRight"))).palette, "fire");
});

test("of a file's hundreds of gradients, each is previewed, and one or all are kept", async (t) => {
  const block = (_, at) => `g${at} {\ngradient:\ntitle="<b>Ramp ${at}" index=0 color=${at} index=200 color=16777215\n}\n`;
  const pack = written(t, "pack.ugr", Array.from({ length: 300 }, block).join(""));
  const page = await open(t, `${VIEW}&palette=fire`, TALL);
  await drop(page, pack);
  assert.equal((await listed(page)).length, 300);
  assert.match((await step(page, () => option(page, "Palette", "<b>Ramp 7").check())).palette, /^~/);
  assert.equal((await step(page, () => button(page, "Cancel").click())).palette, "fire");
  assert.deepEqual(await stored(page, "palette"), []);

  await drop(page, pack);
  await field(page, "Search").fill("299");
  await step(page, () => option(page, "Palette", "<b>Ramp 299").check());
  await button(page, "Keep this one").click();
  assert.deepEqual([await current(page), (await listed(page))[0]], ["<b>Ramp 299", "<b>Ramp 299"]);
  assert.equal((await stored(page, "palette")).length, 1);

  const kept = fields(await fragment(page)).palette;
  await drop(page, pack);
  await button(page, "Keep all").click();
  await button(page, "All palettes").click();
  assert.equal((await exported(t, page, "Export mine")).length, 300);
  assert.equal(fields(await fragment(page)).palette, kept);
});

test("on a phone the library's controls are large enough and inside the window", async (t) => {
  const page = await library(t, { ...PHONE, deviceScaleFactor: 1 });
  assert.deepEqual(await misfits(page), []);
  assert.equal((await step(page, () => option(page, "Palette", "Harlequin").tap())).palette, "harlequin");
});
