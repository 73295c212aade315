// Gives the functions that a wasm module imports from its glue short names, in place, in both.
//
//   node shorten-imports.mjs NAME_bg.wasm
//
// wasm-bindgen ends each name with a hash, which gzip cannot shrink.

import { readFileSync, writeFileSync } from "node:fs";

import { SECTION, find, importedFunctions, prefixed, section } from "./wasm.mjs";

const modulePath = process.argv[2];
const gluePath = modulePath.replace(/_bg\.wasm$/, ".js");
const module = readFileSync(modulePath);
const { start, contents, end } = find(module, SECTION.imports);

let [imports, glue] = [contents.toString("latin1"), readFileSync(gluePath, "utf8")];
for (const [index, { name }] of importedFunctions(module).entries()) {
  const short = `$${index.toString(36)}`;
  // A name is left as it is unless the glue has it once, as a key.
  const parts = glue.split(new RegExp(`\\b${name}\\b`));
  if (!name.startsWith("__wb") || parts.length !== 2 || !parts[1].startsWith(":")) continue;
  glue = parts.join(short);
  imports = imports.replace(prefixed(name).toString("latin1"), () => prefixed(short).toString("latin1"));
}
const shortened = section(SECTION.imports, Buffer.from(imports, "latin1"));
writeFileSync(modulePath, Buffer.concat([module.subarray(0, start), shortened, module.subarray(end)]));
writeFileSync(gluePath, glue);
