// The address, the ways of sharing a picture, and links that are wrong.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { PNG } from "pngjs";

import { COARSE } from "./support/browsers.mjs";
import {
  DESKTOP, SITE, alerts, assertSamePicture, assertShowsFractal, button, difference, field, fields, follow, fragment, open,
  picture, reach, status, step,
} from "./support/explorer.mjs";
import { drag, wheel } from "./support/hands.mjs";
import { ENDLESS, linkTo, truth } from "./support/truth.mjs";

test("after a drag and a zoom at 1e1000, a reload gives the same picture", async (t) => {
  const page = await open(t, linkTo(truth("dendrite-4e1000"), { iterations: "auto", samples: "auto" }));
  const start = await picture(page);
  await step(page, () => drag(page, [400, 300], [460, 260]));
  await step(page, () => wheel(page, [450, 220], -300));
  const [link, before] = [await fragment(page), await picture(page)];
  assertShowsFractal(before);
  assert.ok(difference(start, before) > 0.5);

  await page.reload();
  await reach(page);
  assert.equal(await fragment(page), link);
  assertSamePicture(before, await picture(page));
});

test("Copy link gives a link to the same picture, without this device's settings", async (t) => {
  const page = await open(t, "?backend=cpu#re=-0.75&im=0.1&zoom=30&palette=ocean", COARSE);
  await button(page, "Share").click();
  await button(page, "Copy link").click();
  await page.getByText("Link copied").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  assert.ok(link.startsWith(`${SITE}#v=1&`), link);
  assert.equal(difference(await picture(page), await picture(await open(t, link.slice(SITE.length), COARSE))), 0);
});

test("Download PNG saves what is on the screen, as the command line would", async (t) => {
  const link = linkTo(truth("minibrot-1e100"), { samples: "auto", palette: "fire" });
  const page = await open(t, link);
  await button(page, "Share").click();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download PNG").click()]);
  assert.match(download.suggestedFilename(), /^fractal-wonder-[\w.]+\.png$/);
  const saved = PNG.sync.read(readFileSync(await download.path()));

  const folder = mkdtempSync(join(tmpdir(), "fractalwonder-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const { width, height } = DESKTOP.viewport;
  const file = join(folder, "native.png");
  const command = ["render", link, `--size=${width}x${height}`, "-o", file];
  execFileSync(process.env.FRACTALWONDER_BIN, command, { stdio: "pipe" });
  // Native code fuses multiplications and additions, which moves a few pixels on the boundary.
  assert.ok(difference(saved, PNG.sync.read(readFileSync(file))) < 0.01);
  assert.ok(difference(saved, await picture(page)) < 0.01);
});

test("a download can be cancelled", async (t) => {
  const page = await open(t, ENDLESS, { state: "rendering" });
  await button(page, "Share").click();
  await button(page, "Download PNG").click();
  await button(page, "Cancel").click();
  await page.getByRole("progressbar").waitFor({ state: "detached" });
  await follow(page, "#zoom=1");
  await reach(page);
  assert.equal(await alerts(page), "");
});

for (const [link, name] of [
  ["#zoom=0", "zoom"],
  ["#re=-", "re"],
  ["#zoom=1e999999999", "zoom"],
  ["#v=1&re=-0.75&im=0.1234", "im"],
  ["#palette=<img src=x>", "palette"],
]) {
  test(`${link} gets a message naming ${name}, and a page that works`, async (t) => {
    const page = await open(t, link, { state: "error", ...COARSE });
    assert.match(await alerts(page), new RegExp(`\\b${name}: `));
    assert.equal(await page.locator(".message img").count(), 0);
    await page.evaluate(async () => void (await window.fractalwonder.rawData()));
    assertShowsFractal(await picture(page));
    assert.equal((await status(page)).state, "error");

    await step(page, () => wheel(page, [400, 300], -100));
    assert.equal(await alerts(page), "");
  });
}

test("a bad link pasted over a good one keeps the picture, and dismissing it mends the address", async (t) => {
  const page = await open(t, "#re=-0.75&im=0.1&zoom=30", COARSE);
  const before = await picture(page);
  await follow(page, "#iterations=0");
  await reach(page, "error");
  assert.equal(difference(before, await picture(page)), 0);
  assert.equal((await step(page, () => button(page, "Dismiss").click())).zoom, "30");
});

test("the iteration limit is automatic until one is typed", async (t) => {
  const page = await open(t, "", COARSE);
  assert.equal(fields(await fragment(page)).iterations, "auto");
  await button(page, "Fractal").click();
  const type = async (text) => {
    await field(page, "Iteration limit").fill(text);
    await page.keyboard.press("Enter");
  };
  assert.equal((await step(page, () => type("2,500"))).iterations, "2500");
  await type("-3");
  await page.getByText(/^iterations: /).waitFor();
  assert.equal((await step(page, () => type(""))).iterations, "auto");
});
