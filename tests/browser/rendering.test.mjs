// The engine behind the page: exact, interruptible, and doing no more work than it must.

import assert from "node:assert/strict";
import { createServer } from "node:http";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import {
  DESKTOP, SITE, assertShowsFractal, button, difference, follow, open, picture, rawData, reach, status, step, tab,
} from "./support/explorer.mjs";
import { drag } from "./support/hands.mjs";
import { engineOf, option } from "./support/settings.mjs";
import { ENDLESS, assertTrue, linkTo, truth } from "./support/truth.mjs";

const sized = ({ width, height }) => ({ viewport: { width, height } });

for (const name of ["seahorse-1e2", "spiral-1e6-rotated", "minibrot-1e100", "minibrot-1e2000", "julia-1e400"]) {
  test(`${name} matches the truth, on every core`, async (t) => {
    const view = truth(name);
    const page = await open(t, linkTo(view), sized(view));
    assertTrue(view, await rawData(page));
    const { backend, threads, samplesComputed, renderMs, phases } = await status(page);
    assert.equal(backend, "cpu");
    assert.ok(threads >= 2, `${threads} threads`);
    assert.ok(samplesComputed > 0 && renderMs > 0 && phases.pixelsMs > 0 && phases.colourMs > 0);
    assert.deepEqual(Object.keys(phases), ["referenceMs", "tablesMs", "pixelsMs", "colourMs", "firstPixelsMs"]);
  });
}

test("a host that sends no isolation headers gets one thread, as exact and as interruptible", async (t) => {
  const host = createServer(async (request, response) => {
    const file = await fetch(SITE + request.url.slice(1));
    response.writeHead(file.status, { "content-type": file.headers.get("content-type") ?? "text/plain" });
    response.end(Buffer.from(await file.arrayBuffer()));
  });
  await new Promise((resolve) => host.listen(0, "127.0.0.1", resolve));
  t.after(() => host.close().closeAllConnections());

  const view = truth("minibrot-1e100");
  const page = await tab(t, sized(view));
  await page.goto(`http://127.0.0.1:${host.address().port}/${ENDLESS}`);
  await page.getByText("Preparing").waitFor({ state: "attached" });
  await follow(page, linkTo(view));
  assert.equal((await reach(page)).threads, 1);
  assertTrue(view, await rawData(page));
  assertShowsFractal(await picture(page));
});

test("status and rawData never speak of an earlier Scene", async (t) => {
  const view = truth("seahorse-1e2");
  const page = await open(t, "", sized(view));
  const state = await page.evaluate((link) => {
    location.hash = link;
    return window.fractalwonder.status().state;
  }, linkTo(view));
  assert.equal(state, "rendering");
  assertTrue(view, await rawData(page));
});

test("a new Scene interrupts a long reference orbit within 100 ms", async (t) => {
  const page = await open(t, "", { viewport: { width: 240, height: 120 } });
  const delays = [];
  // Other programs can only add to the delay, so the least of a few is the fair measure.
  for (let attempt = 0; attempt < 3; attempt++) {
    await follow(page, ENDLESS);
    await page.getByText("Preparing").waitFor({ state: "attached" });
    await sleep(400);
    await follow(page, "#iterations=20&samples=1");
    delays.push((await reach(page)).renderMs);
  }
  assert.ok(Math.min(...delays) < 100, `${delays} ms, the new picture included`);
});

test("a palette recolours the picture and iterates nothing", async (t) => {
  // A fixed grid, since adaptive samples follow the look and are topped up later.
  const link = linkTo(truth("minibrot-1e100"), { samples: 4 });
  const page = await open(t, link);
  const [before, { samplesComputed }] = [await picture(page), await status(page)];
  await button(page, "Colours").click();
  assert.ok((await page.getByRole("radio").count()) >= 5);
  assert.equal((await step(page, () => option(page, "Palette", "Fire").check())).palette, "fire");
  assert.equal((await status(page)).samplesComputed, samplesComputed);

  const after = await picture(page);
  assert.ok(difference(before, after) > 0.5);
  assert.equal(difference(after, await picture(await open(t, `${link}&palette=fire`))), 0);
});

for (const name of ["seahorse-1e2", "minibrot-1e100", "dendrite-4e1000"]) {
  test(`a pan at ${name} iterates only the pixels that it uncovers`, async (t) => {
    const page = await open(t, linkTo(truth(name)));
    const { height } = DESKTOP.viewport;
    const iterated = async (action) => {
      const before = (await status(page)).samplesComputed;
      await step(page, action);
      return (await status(page)).samplesComputed - before;
    };
    const dragged = await iterated(() => drag(page, [400, 300], [437, 300]));
    assert.ok(dragged > 0 && dragged <= 37 * height, `${dragged} by a drag`);
    const keyed = await iterated(() => page.keyboard.press("ArrowLeft"));
    assert.ok(keyed > 0 && keyed <= 100 * height, `${keyed} by a key`);
  });
}

test("an idle page runs no script, on the page or in the engine", async (t) => {
  const page = await open(t);
  await step(page, () => drag(page, [400, 300], [420, 300]));
  const engine = engineOf(page);
  const countCalls = async () => {
    let calls = 0;
    for (const name of ["setTimeout", "requestAnimationFrame", "postMessage"]) {
      const original = globalThis[name];
      globalThis[name] = (...values) => (calls++, original(...values));
    }
    await new Promise((resolve) => AbortSignal.timeout(1000).addEventListener("abort", resolve));
    return calls;
  };
  await sleep(300);
  assert.deepEqual(await Promise.all([page.evaluate(countCalls), engine.evaluate(countCalls)]), [0, 0]);
});
