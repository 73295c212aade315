// The conventions of a view, worked out here with exact integers and none of the product's code.

import assert from "node:assert/strict";

function decimal(text) {
  const [, whole, fraction = "", power = "0"] = /^([-+]?\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i.exec(text);
  return { digits: BigInt(whole + fraction), power: Number(power) - fraction.length };
}

/** `(a - b) * factor`, which must be of a size that a double holds. */
function scaledDifference(a, b, factor) {
  [a, b, factor] = [a, b, factor].map(decimal);
  const power = Math.min(a.power, b.power);
  const aligned = (number) => number.digits * 10n ** BigInt(number.power - power);
  return Number(`${(aligned(a) - aligned(b)) * factor.digits}e${power + factor.power}`);
}

function turn([x, y], degrees) {
  const [sin, cos] = [Math.sin, Math.cos].map((f) => f((degrees * Math.PI) / 180));
  return [x * cos - y * sin, x * sin + y * cos];
}

export function magnification(before, after) {
  const [a, b] = [before.zoom, after.zoom].map(decimal);
  return (Number(b.digits) / Number(a.digits)) * 10 ** (b.power - a.power);
}

/** Where a point of the plane is in a window that shows `view`. */
export function positionOf(point, view, { width, height }) {
  const offset = ["re", "im"].map((axis) => (scaledDifference(point[axis], view[axis], view.zoom) * height) / 4);
  const [x, y] = turn(offset, -(view.rotation ?? 0));
  return [width / 2 + x, height / 2 - y];
}

/** Where what was at a position in one view is in another. */
export function carried([x, y], before, after, size) {
  const [middleX, middleY] = positionOf(before, after, size);
  const arm = turn([x - size.width / 2, y - size.height / 2], (after.rotation ?? 0) - (before.rotation ?? 0));
  const scale = magnification(before, after);
  return [middleX + arm[0] * scale, middleY + arm[1] * scale];
}

export function assertAt(actual, expected) {
  assert.ok(Math.hypot(actual[0] - expected[0], actual[1] - expected[1]) < 1e-3, `at ${actual}, not ${expected}`);
}
