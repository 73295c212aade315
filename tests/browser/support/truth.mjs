// The views in tests/truth, whose samples come from plain big-integer iteration.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

// A value is right when it is the true value of some point this near the pixel's centre. The smooth
// count changes by about 2.9 / distance a pixel, which gives the tolerance.
// Nearer the set than `nearest`, the slack would allow any value.
const CPU = { slack: 1e-3, nearest: 0.01, distance: 0.05 };
export const GPU = { slack: 2e-2, nearest: 0.2, distance: 0.2 };
const COUNT_TOLERANCE = 0.01;

export const truth = (name) => JSON.parse(readFileSync(new URL(`../../truth/${name}.json`, import.meta.url), "utf8"));

/** The link to a view, with any fields changed. */
export function linkTo(view, changes = {}) {
  const { re, im, zoom, iterations, rotation, julia } = view;
  const fields = Object.entries({ re, im, zoom, iterations, rotation, julia, samples: 1, ...changes });
  return `#${fields.flatMap(([key, value]) => (value === undefined ? [] : `${key}=${value}`)).join("&")}`;
}

export function assertTrue(view, raw, tolerance = CPU) {
  assert.equal(raw.length, view.width * view.height * 2);
  assert.ok(view.samples.length > 0);
  const wrong = view.samples.filter(([x, y, count, distance]) => {
    const [gotCount, gotDistance] = raw.subarray(2 * (y * view.width + x));
    if (count === null) return gotCount !== Infinity;
    if (distance < tolerance.nearest) return false;
    const slack = (3 * tolerance.slack) / distance;
    return !(
      Math.abs(gotCount - count) <= COUNT_TOLERANCE + slack &&
      Math.abs(gotDistance / distance - 1) <= tolerance.distance + slack
    );
  });
  assert.deepEqual(wrong, []);
}

/** A point on the real axis whose orbit neither escapes nor settles: hours of reference orbit. */
export const ENDLESS = "#re=-1.9&im=0&zoom=1e10000&iterations=1e9";
