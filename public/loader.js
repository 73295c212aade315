// Every worker's first script. The page names the program in the query.
const program = new URL(import.meta.url).searchParams.get("program");

// `reportError` reaches the page, which a rejected promise would not.
Promise.all([import(`./${program}.js`), fetch(`./${program}_bg.wasm`)])
  .then(([glue, module]) => glue.default({ module_or_path: module }))
  .catch((error) => reportError(error));
