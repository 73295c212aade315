// Names a wasm module's functions, in place, so that sorting them by name puts like beside like.
//
//   node rank-functions.mjs MODULE
//
// Rust's generics leave many near copies, and gzip finds a repeat only within the last 32 KB. Each next function is
// the one that shares most with those just before it, and a rare run of bytes counts for more than a common one.

import { appendFileSync, readFileSync } from "node:fs";

import { Reader, SECTION, find, importedFunctions, leb, prefixed, section } from "./wasm.mjs";

const FUNCTION_NAMES = 1;
const RUN = 6;
const WINDOW = 16_000;
/** Added to a function's length, so that the smallest do not win by chance. */
const HANDICAP = 20;

function runsOf(body) {
  const runs = new Set();
  for (let at = 0; at + RUN <= body.length; at++) runs.add(body.readUIntLE(at, RUN));
  return runs;
}

/** Each function's place in the new order. */
function rank(bodies) {
  const runs = bodies.map(runsOf);
  const known = new Map();
  runs.forEach((own, index) => {
    for (const run of own) (known.get(run) ?? known.set(run, { holders: [], inWindow: 0 }).get(run)).holders.push(index);
  });
  const shared = new Float64Array(bodies.length);
  function slide(index, change) {
    for (const run of runs[index]) {
      const entry = known.get(run);
      const was = entry.inWindow;
      entry.inWindow += change;
      if (was > 0 && entry.inWindow > 0) continue;
      for (const holder of entry.holders) shared[holder] += change / Math.sqrt(entry.holders.length);
    }
  }

  const [left, recent, places] = [new Set(bodies.keys()), [], []];
  const likeness = (index) => shared[index] / (runs[index].size + HANDICAP);
  for (let place = 0, length = 0; left.size > 0; place++) {
    const next = [...left].reduce((best, index) => (likeness(index) > likeness(best) ? index : best));
    left.delete(next);
    places[next] = place;
    recent.push(next);
    slide(next, 1);
    for (length += bodies[next].length; length > WINDOW && recent.length > 1; length -= bodies[recent.shift()].length) {
      slide(recent[0], -1);
    }
  }
  return places;
}

const path = process.argv[2];
const module = readFileSync(path);
const code = new Reader(find(module, SECTION.code).contents);
const places = rank(Array.from({ length: code.number() }, () => code.prefixed()));
const first = importedFunctions(module).length;
const names = places.flatMap((place, index) => [...leb(first + index), ...prefixed(`f${1e6 + place}`)]);
const namesSection = [...prefixed("name"), ...section(FUNCTION_NAMES, [...leb(places.length), ...names])];
appendFileSync(path, section(SECTION.custom, namesSection));
