// As much of WebAssembly's binary format as shrinking needs.

export const SECTION = { custom: 0, imports: 2, code: 10 };

export const leb = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...leb(value >> 7)]);

export const prefixed = (bytes) => Buffer.concat([Buffer.from(leb(bytes.length)), Buffer.from(bytes)]);

export const section = (id, bytes) => Buffer.concat([Buffer.from([id]), prefixed(bytes)]);

export class Reader {
  constructor(bytes, at = 0) {
    Object.assign(this, { bytes, at });
  }

  number() {
    for (let value = 0, shift = 0; ; shift += 7) {
      value |= (this.bytes[this.at] & 127) << shift;
      if (this.bytes[this.at++] < 128) return value;
    }
  }

  prefixed(length = this.number()) {
    return this.bytes.subarray(this.at, (this.at += length));
  }
}

/** A section's contents, and where the whole of it starts and ends. */
export function find(module, id) {
  for (const reader = new Reader(module, 8); reader.at < module.length; ) {
    const [start, found, contents] = [reader.at, reader.number(), reader.prefixed()];
    if (found === id) return { start, contents, end: reader.at };
  }
  throw new Error(`the module has no section ${id}`);
}

export const importedFunctions = (module) =>
  WebAssembly.Module.imports(new WebAssembly.Module(module)).filter(({ kind }) => kind === "function");
