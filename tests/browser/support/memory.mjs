// A program's WebAssembly memory, which its glue gives to whoever asks to start it a second time.

/** A handle to the memory of the page, or of a worker. */
export const memoryOf = (scope, program) =>
  scope.evaluateHandle(async (program) => {
    const script = globalThis.document?.querySelector("script").src ?? location.href;
    const glue = await import(new URL(`${program}.js`, script).href);
    return (await glue.default()).memory;
  }, program);
