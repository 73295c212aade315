// What must be fetched before the first picture.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { reach, tab } from "./support/explorer.mjs";
import { fileOf, host } from "./support/host.mjs";
import { ENDLESS } from "./support/truth.mjs";

const BUDGET = 900_000;
/** A whole browser fetches these too, in its own time. */
const FOR_INSTALLING = ["manifest.webmanifest", "icons/192.png"];

test("at most 900 KB, gzipped, is fetched before the first picture, even where that takes a reload", async (t) => {
  const [site, page] = [await host(t), await tab(t, { serviceWorkers: "allow" })];
  // A picture that never comes, so that whatever does not wait for it is counted.
  await page.goto(site.url + ENDLESS, { waitUntil: "commit" });
  await page.getByText("Preparing").waitFor({ state: "attached" });
  await page.waitForTimeout(500);
  const served = [...site.served];
  // Nor does the first picture itself need any more.
  site.isDown = true;
  await page.evaluate(() => void (location.hash = "#zoom=1"));
  assert.ok((await reach(page)).threads >= 2);

  const sizes = [...served, ...FOR_INSTALLING].map((name) => [name, gzipSync(fileOf(name)).length]);
  const total = sizes.reduce((sum, [, size]) => sum + size, 0);
  t.diagnostic(`${total} bytes: ${sizes.filter(([, size]) => size > 5000).map((size) => size.join(" ")).join(", ")}`);
  assert.ok(total <= BUDGET, `${total} bytes in\n${sizes.join("\n")}`);
});
