// Records what a release answers and stores, as the fixtures that later releases are held to.
// `node scripts/freeze-release.js CHECKOUT FOLDER`: CHECKOUT is that release after scripts/build. FOLDER has a commands.txt,
// and the name of the module in scripts/freeze that works on that release's page.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

import { chromium } from "@playwright/test";

import { CHROMIUM } from "../tests/browser/chromium.js";
import { saved, TOWN } from "../tests/browser/site.js";
import * as release1 from "./freeze/release-1.js";
import * as release2 from "./freeze/release-2.js";
import { serve } from "./serve.js";

const [checkout, folder] = process.argv.slice(2);
const DATA = process.env.NEXTLINE_DATA ?? "../shared/data";
const SEEDS = [1, 2, 3];
const release = { "release-1": release1, "release-2": release2 }[path.basename(folder)];
if (!release) throw new Error(`scripts/freeze has no module for ${folder}.`);
const { otherSearches, promised, work } = release;

/** @param {string[]} words */
const run = (words) => spawnSync(path.join(checkout, "target/release/nextline"), words, { encoding: "utf8" });
const emptyFolder = () => fs.mkdtempSync(path.join(os.tmpdir(), "nextline-"));

/** One item a line, so that the file stays small and diffs well. @param {string} name @param {unknown[]} items */
function writeList(name, items) {
  fs.writeFileSync(path.join(folder, name), `[\n${items.map((item) => JSON.stringify(item)).join(",\n")}\n]\n`);
}

/** Whether this word of a command is a link or a project with a built line. @param {string} word */
function hasBuilt(word) {
  const isProject = word.startsWith(folder) && word.endsWith(".nextline.json");
  return isProject ? JSON.parse(fs.readFileSync(word, "utf8")).work.scenario.built.length > 0 : word.includes("built=");
}

/** @param {string} command */
function recordCommand(command) {
  const out = emptyFolder();
  /** @param {string} word */
  const expand = (word) =>
    word.replaceAll("_", " ").replace("TOWN", path.dirname(TOWN[0])).replace("HERE", folder).replace("OUT", out);
  const words = command.split(" ").map(expand);
  const { status, stdout } = run(words);
  /** @param {string} name Pictures and archives are recorded as present, without their contents. */
  const contents = (name) => (/\.(svg|zip)$/.test(name) ? null : fs.readFileSync(path.join(out, name), "utf8"));
  const files = Object.fromEntries(fs.readdirSync(out).map((name) => [name, contents(name)]));
  fs.rmSync(out, { recursive: true });
  const answer = stdout.startsWith("{") ? promised(JSON.parse(stdout), words.some(hasBuilt)) : stdout;
  return { command, status, stdout: answer, files };
}

/** Only the gains, since the real cities' data may not be kept here. */
function recordSearches() {
  const objectives = ["time-saved", "value", "efficiency"];
  const searches = objectives.flatMap((objective) => SEEDS.map((seed) => `objective=${objective}&seed=${seed}`));
  return ["berlin", "washington", "bengaluru", "london"].flatMap((city) =>
    [...searches, ...otherSearches(city)].map((search) => {
      const link = search + (city === "london" ? "&effort=quick" : "");
      const input = city === "berlin" ? ["--example", city] : [`${DATA}/clean/${city}`];
      const { proposals } = JSON.parse(run(["plan", ...input, "--link", link, "--json"]).stdout);
      return { city, link, gain: proposals[0].gain };
    }),
  );
}

/** Each entry of the page's storage by its key, with text in place of each file. @param {import("@playwright/test").Page} page */
function storedEntries(page) {
  return page.evaluate(async () => {
    /** @param {IDBRequest} request */
    const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    /** @type {(value: unknown) => unknown} */
    const plain = (value) =>
      value instanceof Blob ? value.text() : Array.isArray(value) ? Promise.all(value.map(plain)) : value;
    const entries = (await result(indexedDB.open("nextline"))).transaction("saved").objectStore("saved");
    const [keys, values] = await Promise.all([result(entries.getAllKeys()), result(entries.getAll())]);
    const texts = /** @type {unknown[]} */ (await plain(values));
    return Object.fromEntries(texts.map((value, at) => [keys[at].slice(1), value]));
  });
}

/** The host also serves the release's input, for links that name files by their addresses. */
async function recordPage() {
  const site = emptyFolder();
  fs.cpSync(path.join(checkout, "dist"), site, { recursive: true });
  fs.cpSync(path.join(folder, "input"), path.join(site, "input"), { recursive: true });
  const [server, browser] = await Promise.all([serve(site), chromium.launch(CHROMIUM)]);
  const page = await browser.newPage();
  const recorded = await work(page, server.url, folder);
  await saved(page);
  const store = await storedEntries(page);
  fs.writeFileSync(path.join(folder, "browser.json"), JSON.stringify({ store, ...recorded }) + "\n");
  await browser.close();
  server.close();
  fs.rmSync(site, { recursive: true });
}

await recordPage();
const commands = fs.readFileSync(path.join(folder, "commands.txt"), "utf8").split("\n");
writeList("answers.json", commands.filter((line) => line && !line.startsWith("#")).map(recordCommand));
writeList("search-gains.json", recordSearches());
