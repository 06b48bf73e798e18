// Checks that imports point one way, and that only the outermost layers touch the browser, the disk or a clock.
import fs from "node:fs";
import path from "node:path";

/** What each module of the library may import besides itself. @type {Record<string, string[]>} */
const MAY_IMPORT = {
  city: [],
  drawing: ["city"],
  import: ["city"],
  params: ["city"],
  routing: ["city", "params"],
  score: ["city", "params", "routing"],
  plan: ["city", "params", "routing", "score"],
  report: ["city", "drawing", "import", "params", "routing", "score", "plan"],
};
const OUTERMOST = ["api.rs", "bin", "lib.rs", "web"];
const OUTSIDE_WORLD = /\b(std::(fs|net|time|env|process)|web_sys|js_sys|wasm_bindgen|gloo|leptos)\b/;

/** @param {string} file Its path within src. @param {string} code */
function faultsIn(file, code) {
  const layer = file.split(path.sep)[0];
  // The build script runs before the library exists, and tests may use what they like.
  if (OUTERMOST.includes(layer) || ["build.rs", "tests.rs"].includes(path.basename(file))) return [];
  if (!(layer in MAY_IMPORT)) return [`src/${file}: give the module ${layer} its place in scripts/check-layers.js`];
  const imported = [...code.matchAll(/\bcrate::(\w+|\{)/g)].map((found) => found[1]);
  const faults = imported
    .filter((name) => name !== layer && !MAY_IMPORT[layer].includes(name))
    .map((name) => `imports ${name}`);
  return [
    ...faults,
    ...(code
      .match(OUTSIDE_WORLD)
      ?.slice(0, 1)
      .map((name) => `uses ${name}`) ?? []),
  ].map((fault) => `src/${file} ${fault}`);
}

const files = /** @type {string[]} */ (fs.readdirSync("src", { recursive: true })).filter((file) =>
  file.endsWith(".rs"),
);
const faults = files.flatMap((file) => faultsIn(file, fs.readFileSync(path.join("src", file), "utf8")));
faults.forEach((fault) => console.error(fault));
process.exitCode = faults.length > 0 ? 1 : 0;
