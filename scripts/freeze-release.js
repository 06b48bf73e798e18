// Records what a release answers and stores, as the fixtures that later releases are held to.
// `node scripts/freeze-release.js CHECKOUT FOLDER`: CHECKOUT is that release after scripts/build, and FOLDER has a commands.txt.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

import { chromium } from "@playwright/test";

import { CHROMIUM } from "../tests/browser/chromium.js";
import { button, download, file, open, report, settled, TOWN, unfold } from "../tests/browser/site.js";
import { serve } from "./serve.js";

const [checkout, folder] = process.argv.slice(2);
const DATA = process.env.NEXTLINE_DATA ?? "../shared/data";
const SEEDS = [1, 2, 3];

/** @param {string[]} words */
const run = (words) => spawnSync(path.join(checkout, "target/release/nextline"), words, { encoding: "utf8" });

/** One item a line, so that the file stays small and diffs well. @param {string} name @param {unknown[]} items */
function writeList(name, items) {
  fs.writeFileSync(path.join(folder, name), `[\n${items.map((item) => JSON.stringify(item)).join(",\n")}\n]\n`);
}

/** @param {string} command */
function recordCommand(command) {
  const out = fs.mkdtempSync(path.join(os.tmpdir(), "nextline-"));
  /** @param {string} word */
  const expand = (word) =>
    word.replaceAll("_", " ").replace("TOWN", path.dirname(TOWN[0])).replace("HERE", folder).replace("OUT", out);
  const { status, stdout } = run(command.split(" ").map(expand));
  /** @param {string} name Pictures and archives are recorded as present, without their contents. */
  const contents = (name) => (/\.(svg|zip)$/.test(name) ? null : fs.readFileSync(path.join(out, name), "utf8"));
  const files = Object.fromEntries(fs.readdirSync(out).map((name) => [name, contents(name)]));
  fs.rmSync(out, { recursive: true });
  return { command, status, stdout: stdout.startsWith("{") ? JSON.parse(stdout) : stdout, files };
}

/** Only the gains, since the real cities' data may not be kept here. */
function recordSearches() {
  return ["berlin", "washington", "bengaluru", "london"].flatMap((city) =>
    ["time-saved", "value", "efficiency"].flatMap((objective) =>
      SEEDS.map((seed) => {
        const link = `objective=${objective}&seed=${seed}${city === "london" ? "&effort=quick" : ""}`;
        const input = city === "berlin" ? ["--example", city] : [`${DATA}/clean/${city}`];
        const { proposals } = JSON.parse(run(["plan", ...input, "--link", link, "--json"]).stdout);
        return { city, link, gain: proposals[0].gain };
      }),
    ),
  );
}

/** @param {import("@playwright/test").Page} page @param {string[]} names */
async function draw(page, names) {
  await button(page, "Draw a line").click();
  for (const label of names) await page.getByLabel("Add a station").selectOption({ label });
  await settled(page);
}

/** @param {import("@playwright/test").Page} page @param {string[]} nameAndPosition @param {string} [demand] */
async function planStation(page, [name, latitude, longitude], demand) {
  await button(page, "Type its position").click();
  await page.getByLabel("Station's name").fill(name);
  await page.getByLabel("Latitude").fill(latitude);
  await page.getByLabel("Longitude").fill(longitude);
  if (demand) await page.getByLabel("Or its demand").setInputFiles(file("demand.csv", demand));
  await button(page, "Add the station").click();
  await button(page, `Remove ${name}`).waitFor();
  await settled(page);
}

/** Works on an example and on a city of the user's, and records the project, the browser's store and the reports. */
async function recordPage() {
  const [server, browser] = await Promise.all([serve(path.join(checkout, "dist")), chromium.launch(CHROMIUM)]);
  const page = await browser.newPage();
  await open(page, `${server.url}#effort=quick&max-length=12`);
  await draw(page, ["Pankow", "Osloer Straße"]);
  await button(page, "Build it").click();
  await settled(page);
  await draw(page, ["Hönow", "Rudow"]);
  const berlin = await report(page);

  await page.getByLabel("Add files").setInputFiles(TOWN);
  await page.getByText("9 stations").waitFor();
  await settled(page);
  await planStation(page, ["Marina", "52.005", "4.345"]);
  await planStation(page, ["Farm", "52.08", "4.31"], "origin,destination,trips\nFarm,Quay,900\nAbbey,Farm,70\n");
  await draw(page, ["Farm", "Abbey"]);
  await button(page, "Build it").click();
  await settled(page);
  await draw(page, ["Mill Street", "College"]);
  await button(page, "Pin").click();
  await draw(page, ["Quay", "Marina", "Lighthouse"]);
  await unfold(page, "More parameters");
  await page.getByLabel("Add to required stations").selectOption({ label: "Marina" });
  await page.getByLabel("A name for these parameters").fill("Short");
  await button(page, "Save as a preset").click();
  const own = await report(page);
  fs.writeFileSync(path.join(folder, "project.nextline.json"), (await download(page, "Save project")).buffer);

  await page.getByText("Your work is saved").waitFor();
  const store = await page.evaluate(async () => {
    /** @param {IDBRequest} request */
    const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const records = (await result(indexedDB.open("nextline"))).transaction("saved").objectStore("saved");
    const [work, city] = await Promise.all([result(records.get("/work")), result(records.get("/city"))]);
    return { work, city: await city.text() };
  });
  fs.writeFileSync(path.join(folder, "browser.json"), JSON.stringify({ store, reports: { berlin, own } }) + "\n");
  await browser.close();
  server.close();
}

await recordPage();
const commands = fs.readFileSync(path.join(folder, "commands.txt"), "utf8").split("\n");
writeList("answers.json", commands.filter((line) => line && !line.startsWith("#")).map(recordCommand));
writeList("search-gains.json", recordSearches());
