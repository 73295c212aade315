// The plainest of static hosts: dist/ under a sub-path, with none of our headers.

import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";

const DIST = new URL("../../../dist/", import.meta.url);
const PATH = "/some/one's%20site/";
const TYPES = { html: "text/html", css: "text/css", js: "text/javascript", svg: "image/svg+xml", wasm: "application/wasm" };

export const BUILT = readdirSync(new URL("app", DIST))[0];

export const fileOf = (name) => readFileSync(new URL(name, DIST));

/**
 * Serves until the test ends. `served` lists each file sent whole. To deploy, set `version`: the same build is then
 * served under that name and no other. While `isDown`, connections are dropped. Files in `lacks` are not found.
 */
export async function host(t, headers = {}) {
  const site = { version: BUILT, isDown: false, lacks: /^$a/, served: [] };
  function read(name) {
    if (site.lacks.test(name) || (name.startsWith("app/") && !name.startsWith(`app/${site.version}/`))) throw new Error("gone");
    const bytes = fileOf(name.replace(site.version, BUILT));
    return /\.(html|txt|json)$/.test(name) ? bytes.toString().replaceAll(BUILT, site.version) : bytes;
  }
  const server = createServer((request, response) => {
    if (site.isDown) return request.socket.destroy();
    const [path] = request.url.split("?");
    const [name, etag] = [path.slice(PATH.length) || "index.html", `"${site.version}"`];
    try {
      if (!path.startsWith(PATH)) throw new Error("outside the site");
      const body = read(name);
      const common = { ...headers, etag, "content-type": TYPES[name.split(".").pop()] ?? "application/octet-stream" };
      if (request.headers["if-none-match"] === etag) return response.writeHead(304, common).end();
      site.served.push(name);
      response.writeHead(200, common).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => server.close().closeAllConnections());
  return Object.assign(site, { url: `http://127.0.0.1:${server.address().port}${PATH}` });
}

export const ISOLATING = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
