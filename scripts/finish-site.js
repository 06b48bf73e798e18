// Trunk's last step: adds the example cities and the source of tiles, minifies the generated scripts, and lists the release for the service worker.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

import { minify_sync as minify } from "terser";

import { listRelease } from "./list-release.js";

const site = /** @type {string} */ (process.env.TRUNK_STAGING_DIR);

function addExamples() {
  const program = "run --quiet --locked --profile tool --no-default-features --features pack --bin pack-examples";
  const folders = ["cities", process.env.NEXTLINE_EXAMPLES ?? ""].filter(Boolean);
  const { status } = spawnSync("cargo", [...program.split(" "), path.join(site, "examples"), ...folders], {
    stdio: "inherit",
  });
  if (status !== 0) process.exit(1);
}

/** A host's own street map replaces OpenStreetMap's, in the page and in its content security policy. */
function setTileSource() {
  const { NEXTLINE_TILES: tiles, NEXTLINE_TILES_CREDIT: credit, NEXTLINE_TILES_CREDIT_URL: creditUrl } = process.env;
  if (!tiles) return;
  const template = tiles === "none" ? "" : tiles;
  if (template && (!credit || !["{z}", "{x}", "{y}"].every((part) => template.includes(part)))) {
    console.error("NEXTLINE_TILES needs {z}, {x} and {y} in it, and NEXTLINE_TILES_CREDIT beside it. Or give none.");
    process.exit(1);
  }
  const quoted = (text = "") => `"${text.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll(">", "&gt;")}"`;
  const meta = `<meta name="nextline-tiles" content=${quoted(template)} data-credit=${quoted(credit)} data-credit-url=${quoted(creditUrl)}>`;
  const origin = URL.canParse(template) ? ` ${new URL(template).origin}` : "";
  const file = path.join(site, "index.html");
  const page = fs
    .readFileSync(file, "utf8")
    .replace(/<meta[^>]*name="?nextline-tiles[^>]*>/, () => meta)
    .replace(/(img-src 'self' blob: data:)[^;]*/, (_, kept) => kept + origin);
  fs.writeFileSync(file, page);
}

/** Trunk's own minifier cannot parse the page's script. */
function minifyBindings() {
  for (const name of ["app", "planner", "reader"]) {
    const file = path.join(site, `${name}.js`);
    fs.writeFileSync(file, String(minify(fs.readFileSync(file, "utf8"), { module: name === "app" }).code));
  }
}

addExamples();
setTileSource();
minifyBindings();
listRelease(site);
