// Names a built site's release, and gives the service worker the hash of each of its files.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

const PAGE = "index.html";
const WORKER = "offline.js";
const STAMP = /<div hidden data-release="\w+"><\/div>/;

/** The hash in the form that `fetch` takes as `integrity`. @param {string | Buffer} contents */
const integrity = (contents) => `sha256-${createHash("sha256").update(contents).digest("base64")}`;

/** @param {string} file */
const address = (file) => `./${file.split(path.sep).map(encodeURIComponent).join("/")}`;

/** Stamps the page with its release, and writes the service worker. It can run again on its own output. @param {string} site */
export function listRelease(site) {
  const all = /** @type {string[]} */ (fs.readdirSync(site, { recursive: true }));
  const files = all.filter((file) => fs.statSync(path.join(site, file)).isFile() && ![PAGE, WORKER].includes(file));
  const hashes = JSON.stringify(
    Object.fromEntries(files.sort().map((file) => [address(file), integrity(fs.readFileSync(path.join(site, file)))])),
  );
  const page = fs.readFileSync(path.join(site, PAGE), "utf8").replace(STAMP, "");
  const worker = fs.readFileSync(path.join("public", WORKER), "utf8");
  const release = createHash("sha256").update(hashes).update(page).update(worker).digest("hex").slice(0, 16);
  // The stamp comes last, so that a page that is cut short lacks it.
  const stamped = page.replace(/(?=<\/body>)|$/, `<div hidden data-release="${release}"></div>`);
  fs.writeFileSync(path.join(site, PAGE), stamped);
  const filled = worker.replace('"unbuilt"', `"${release}"`).replace("({})", () => `(${hashes})`);
  fs.writeFileSync(path.join(site, WORKER), filled);
}
