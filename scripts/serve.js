// A plain file host on this machine, with no special headers. `node scripts/serve.js FOLDER [PORT]` runs it.
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** The file that an address names, if it is one within the folder. @param {string} folder @param {string} base @param {string} url */
function fileAt(folder, base, url) {
  try {
    const address = decodeURIComponent(new URL(url, "http://localhost").pathname).replace(/\/$/, "/index.html");
    const file = path.join(folder, path.normalize(address.slice(base.length - 1)));
    return address.startsWith(base) && fs.statSync(file).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Serves a folder at a path that begins and ends with a slash. It takes any free port if the one given is taken.
 * @param {string} folder
 * @returns {Promise<{url: string, close: () => void}>}
 */
export function serve(folder, base = "/", port = 0) {
  const server = http.createServer((request, response) => {
    const file = fileAt(folder, base, request.url ?? "");
    if (!file) return void response.writeHead(404).end("Not found");
    response.writeHead(200, { "Content-Type": TYPES[path.extname(file)] ?? "application/octet-stream" });
    fs.createReadStream(file).pipe(response);
  });
  return new Promise((resolve) => {
    server.once("error", () => server.listen(0, "127.0.0.1"));
    server.listen(port, "127.0.0.1", () => {
      const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
      resolve({ url: `http://localhost:${port}${base}`, close: () => void server.close().closeAllConnections() });
    });
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const { url } = await serve(process.argv[2], "/", Number(process.argv[3] ?? 0));
  console.log(`Nextline is at ${url}`);
}
