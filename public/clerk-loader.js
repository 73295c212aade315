// The clerk's first script. As for the engine, the query names the build, and a failure is reported to the page.
const build = new URL(import.meta.url).search;

import(`./clerk.js${build}`)
  .then((clerk) => clerk.default({ module_or_path: `./clerk_bg.wasm${build}` }))
  .catch((error) => reportError(error));
