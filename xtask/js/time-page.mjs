// Opens one link in a fresh Chromium and prints the page's status, as JSON, once it is done, with
// the time that one wheel step then takes to show its first new pixels.
//
//   node time-page.mjs CHROMIUM URL WIDTH HEIGHT

import { report } from "./browser.mjs";

// The page times itself, so polling seldom costs no accuracy and leaves the cores to the render.
const WAIT = { polling: 250, timeout: 600_000 };

const [executablePath, url] = process.argv.slice(2);
const [width, height] = process.argv.slice(4).map(Number);

await report(executablePath, { width, height }, async (page) => {
  // The offline copy would be made during the wheel step, which is timed.
  await page.addInitScript(() => delete Navigator.prototype.serviceWorker);
  await page.goto(url);
  await page.waitForFunction(() => ["done", "error"].includes(window.fractalwonder?.status().state), undefined, WAIT);
  const status = await page.evaluate(() => window.fractalwonder.status());
  if (status.state !== "done") {
    throw new Error(`the page did not finish: ${JSON.stringify(status)}`);
  }

  const link = page.url();
  await page.mouse.move(width * 0.4, height * 0.4);
  await page.mouse.wheel(0, -100);
  await page.waitForFunction((link) => location.href !== link && window.fractalwonder.status().state === "done", link, WAIT);
  return { ...status, wheelMs: await page.evaluate(() => window.fractalwonder.status().phases.firstPixelsMs) };
});
