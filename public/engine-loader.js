// The engine worker's first script. The page names its build in the query; asking for the engine's
// files under the same query keeps a cache from answering with those of another build.
const build = new URL(import.meta.url).search;

// `reportError` reaches the page, which a rejected promise would not.
import(`./engine.js${build}`)
  .then((engine) => engine.default({ module_or_path: `./engine_bg.wasm${build}` }))
  .catch((error) => reportError(error));
