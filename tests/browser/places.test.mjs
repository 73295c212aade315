// The gallery. With UPDATE_THUMBNAILS=1 this also writes each place's thumbnail afresh.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";

import { assertShowsFractal, button, open, picture, step } from "./support/explorer.mjs";

const THUMBNAIL = { width: 320, height: 200 };
const updating = Boolean(process.env.UPDATE_THUMBNAILS);

async function writeThumbnail(page, path) {
  const url = await page.evaluate((size) => {
    const canvas = Object.assign(document.createElement("canvas"), size);
    canvas.getContext("2d").drawImage(document.querySelector(".space") ?? document.querySelector(".picture"), 0, 0, size.width, size.height);
    return canvas.toDataURL("image/webp", 0.6);
  }, THUMBNAIL);
  writeFileSync(new URL(`../../public/${path}`, import.meta.url), Buffer.from(url.split(",")[1], "base64"));
}

async function visitEach(t, cardsOf, least, options) {
  const page = await open(t, "#zoom=1", { viewport: THUMBNAIL, ...options, ...(updating && { deviceScaleFactor: 2 }) });
  await button(page, "Places").click();
  const cards = page.locator(cardsOf).getByRole("button");
  await cards.first().waitFor();
  assert.ok((await cards.count()) >= least);
  for (const card of await cards.all()) {
    const image = card.locator("img");
    const path = /places\/[^/]+$/.exec(await image.getAttribute("src"))[0];
    await card.scrollIntoViewIfNeeded();
    if (!updating) await image.evaluate((image) => image.decode());
    await step(page, () => card.click());
    assertShowsFractal(await picture(page));
    if (updating) await writeThumbnail(page, path);
    // So small a window closes the panel to show the place.
    await page.keyboard.press("p");
  }
}

test("every place in 2D has its thumbnail and opens on a picture", (t) =>
  visitEach(t, ".places:not(:last-child)", 20, { deviceScaleFactor: 0.5 }));

test("so does every place in 3D", (t) => visitEach(t, ".places:last-child", 10, { webgpu: true, deviceScaleFactor: 0.2 }));
