// Trunk's last step: adds the example cities to the site, and lists the release for the service worker.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

const site = /** @type {string} */ (process.env.TRUNK_STAGING_DIR);
const [NETWORK, DEMAND] = ["network.geojson", "demand.csv"];

/** @param {string} message @returns {never} */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/** The clean cities in a folder, or the folder itself if it is one. @param {string} folder */
function citiesIn(folder) {
  const inside = fs.existsSync(folder) ? fs.readdirSync(folder).map((name) => path.join(folder, name)) : [];
  const cities = [folder, ...inside.sort()].filter((city) => fs.existsSync(path.join(city, NETWORK)));
  return cities.length > 0 ? cities : fail(`${folder} holds no clean city. Give each a folder with a ${NETWORK}.`);
}

/** The name that a city states, if any. @param {string} file @returns {string | undefined} */
function statedName(file) {
  const fix = "Make clean files with: nextline inspect FILE... --out FOLDER";
  try {
    const { features, nextline } = JSON.parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
    /** @param {{geometry: {type: string}, properties: {id?: unknown, stations?: unknown}}} feature */
    const isClean = ({ geometry, properties }) =>
      (geometry.type === "Point" ? properties.id : properties.stations) != null;
    return features.every(isClean) ? nextline?.name : fail(`${file} is not in the clean form. ${fix}`);
  } catch (error) {
    return fail(`${file} is not GeoJSON (${error}). ${fix}`);
  }
}

/** @param {string} folder */
function addExample(folder) {
  const id = path.basename(path.resolve(folder));
  const name =
    statedName(path.join(folder, NETWORK)) ?? id.replace(/[-_]/g, " ").replace(/(^| )\p{L}/gu, (s) => s.toUpperCase());
  const files = [NETWORK, DEMAND].filter((file) => fs.existsSync(path.join(folder, file)));
  fs.mkdirSync(path.join(site, "examples", id), { recursive: true });
  files.forEach((file) => fs.copyFileSync(path.join(folder, file), path.join(site, "examples", id, file)));
  return { id, name, has_demand: files.includes(DEMAND) };
}

function listRelease() {
  const all = /** @type {string[]} */ (fs.readdirSync(site, { recursive: true }));
  const files = all.filter((file) => fs.statSync(path.join(site, file)).isFile() && file !== "offline.js").sort();
  const hash = createHash("sha256");
  files.forEach((file) => hash.update(file).update(fs.readFileSync(path.join(site, file))));
  const addresses = ["./", ...files.map((file) => `./${file.split(path.sep).map(encodeURIComponent).join("/")}`)];
  const source = fs.readFileSync("public/offline.js", "utf8");
  const filled = source
    .replace('"unbuilt"', `"${hash.digest("hex").slice(0, 16)}"`)
    .replace("([])", () => `(${JSON.stringify(addresses)})`);
  fs.writeFileSync(path.join(site, "offline.js"), filled);
}

const folders = ["cities", process.env.NEXTLINE_EXAMPLES].flatMap((folder) => (folder ? citiesIn(folder) : []));
// A host's own city replaces one of the same name.
const examples = new Map(folders.map(addExample).map((example) => [example.id, example]));
fs.writeFileSync(path.join(site, "examples", "index.json"), JSON.stringify([...examples.values()]));
listRelease();
