// Visits the page for the first time, and prints as JSON how long after the navigation each thing was on show.
//
//   node time-start.mjs CHROMIUM URL

import { report } from "./browser.mjs";

const [executablePath, url] = process.argv.slice(2);

function watch() {
  const times = {};
  window.started = new Promise((resolve, reject) => {
    const timer = setInterval(() => {
      const { state, phases } = window.fractalwonder?.status() ?? {};
      if (phases?.firstPixelsMs > 0) times.picture ??= performance.now();
      if (state !== "done" && state !== "error") return;
      clearInterval(timer);
      if (state === "error") return reject(new Error("the page did not start"));
      const [paint] = performance.getEntriesByName("first-contentful-paint");
      resolve({ ...times, splash: paint.startTime, done: performance.now() });
    }, 10);
  });
}

await report(executablePath, { width: 1440, height: 900 }, async (page) => {
  await page.addInitScript(watch);
  await page.goto(url);
  return page.evaluate(() => window.started);
});
