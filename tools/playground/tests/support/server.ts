// A plain static host for the tests. It serves the site below a path, and knows no type for `.wasm`
// unless the path starts with /typed/.

import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

import { SITE } from "./environment";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export default async function serve() {
  const files = new Map(readdirSync(SITE).map((name) => [name, readFileSync(join(SITE, name))]));
  const server = createServer((request, response) => {
    const [, host, rest] = /^\/(typed|plain)\/some\/course\/(.*)$/.exec(request.url ?? "") ?? [];
    const name = rest === "" ? "index.html" : (rest ?? "");
    const file = files.get(name);
    const type = host === "plain" && name.endsWith(".wasm") ? undefined : TYPES[extname(name)];
    response.writeHead(file ? 200 : 404, { "Content-Type": type ?? "application/octet-stream" });
    response.end(file);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  process.env.PLAYGROUND_URL = `http://127.0.0.1:${String(port)}/typed/some/course/`;
  return () => {
    server.closeAllConnections();
    server.close();
  };
}
