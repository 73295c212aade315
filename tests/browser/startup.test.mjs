// Starting, and failing to.

import assert from "node:assert/strict";
import { test } from "node:test";

import { SITE, alerts, reach, tab } from "./support/explorer.mjs";

async function assertFails(page, message) {
  await page.goto(SITE);
  await reach(page, "error");
  await page.getByRole("alert").waitFor();
  assert.match(await alerts(page), message);
  await assert.rejects(page.evaluate(() => window.fractalwonder.rawData()));
}

test("a browser without WebAssembly is told so", async (t) => {
  const page = await tab(t);
  await page.addInitScript(() => delete globalThis.WebAssembly);
  await assertFails(page, /could not start/);
});

test("a browser without workers is told so", async (t) => {
  const page = await tab(t);
  await page.addInitScript(() => delete globalThis.Worker);
  await assertFails(page, /would not start/);
});

for (const [file, message] of [
  [/page-\w+\.js/, /could not start/],
  [/page-\w+_bg\.wasm/, /could not start/],
  [/loader\.js\?program=engine/, /engine could not be loaded/],
  [/engine_bg\.wasm/, /engine could not be loaded/],
]) {
  test(`a missing ${file.source} gets a message`, async (t) => {
    const page = await tab(t);
    await page.context().route(file, (route) => route.fulfill({ status: 404 }));
    await assertFails(page, message);
  });
}

test("an engine of another build is refused", async (t) => {
  const page = await tab(t);
  await page.context().route(/loader\.js\?program=engine/, async (route) => {
    const body = `postMessage([{ Ready: { build: "other", threads: 2 } }])`;
    await route.fulfill({ response: await route.fetch(), body });
  });
  await assertFails(page, /updated/);
});

test("an engine that crashes gets a message", async (t) => {
  const page = await tab(t);
  await page.goto(SITE);
  await reach(page);
  const engine = page.workers().find((worker) => worker.url().includes("loader.js?program=engine"));
  await engine.evaluate(() => void setTimeout(() => reportError(new WebAssembly.RuntimeError("unreachable"))));
  await reach(page, "error");
  assert.match(await alerts(page), /engine stopped/);
});

test("the engine is fetched under the page's build, with no thumbnail and no other origin", async (t) => {
  const page = await tab(t);
  const urls = [];
  page.context().on("request", (request) => urls.push(request.url().replace(/^blob:/, "")));
  await page.goto(SITE);
  await reach(page);
  assert.deepEqual(urls.filter((url) => !url.startsWith(SITE) || url.includes("/places/")), []);
  const builds = urls.filter((url) => url.includes("/engine")).map((url) => new URL(url).search);
  assert.ok(builds.length >= 3);
  assert.match([...new Set(builds)].join(), /^\?build=[0-9a-f]{16}&backend=auto$/);
});
