// Every worker's first script. The page names the program and its own build in the query; asking for the
// program's files under the same query keeps a cache from answering with those of another build.
const { search, searchParams } = new URL(import.meta.url);
const program = searchParams.get("program");

// `reportError` reaches the page, which a rejected promise would not.
import(`./${program}.js${search}`)
  .then((glue) => glue.default({ module_or_path: `./${program}_bg.wasm${search}` }))
  .catch((error) => reportError(error));
