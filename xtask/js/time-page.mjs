// Opens one link in a fresh Chromium and prints the page's status, as JSON, once it is done, with
// the time that one wheel step then takes to show its first new pixels.
//
//   node time-page.mjs CHROMIUM URL WIDTH HEIGHT

import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

const RENDER_TIMEOUT_MS = 600_000;
// Chromium keeps working for a moment after it starts, on the cores that are being timed.
const SETTLE_MS = 1000;
// The page times itself, so polling seldom costs no accuracy and leaves the cores to the render.
const POLL_MS = 250;

const [executablePath, url, width, height] = process.argv.slice(2);

const browser = await chromium.launch({
  executablePath,
  args: [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
  ],
});
try {
  const page = await browser.newPage({
    viewport: { width: Number(width), height: Number(height) },
    deviceScaleFactor: 1,
  });
  const crashed = new Promise((_, reject) => page.on("pageerror", reject));
  const finish = async () => {
    await sleep(SETTLE_MS);
    await page.goto(url);
    await page.waitForFunction(
      () => ["done", "error"].includes(window.fractalwonder?.status().state),
      undefined,
      { polling: POLL_MS, timeout: RENDER_TIMEOUT_MS },
    );
  };
  await Promise.race([finish(), crashed]);

  const status = await page.evaluate(() => window.fractalwonder.status());
  if (status.state !== "done") {
    throw new Error(`the page did not finish: ${JSON.stringify(status)}`);
  }

  const link = page.url();
  await page.mouse.move(width * 0.4, height * 0.4);
  await page.mouse.wheel(0, -100);
  await page.waitForFunction((link) => location.href !== link && window.fractalwonder.status().state === "done", link, {
    polling: POLL_MS,
    timeout: RENDER_TIMEOUT_MS,
  });
  const wheelMs = await page.evaluate(() => window.fractalwonder.status().phases.firstPixelsMs);
  console.log(JSON.stringify({ ...status, wheelMs }));
} finally {
  await browser.close();
}
