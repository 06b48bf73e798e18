// The benchmarks of cities with zones.
import fs from "node:fs";

import { report, SITE as site } from "../tests/browser/site.js";
import { generatedNetwork, generatedZones } from "./cities.js";
import { DATA, filesIn, ms, row, scratch, SEEDS } from "./common.js";
import { lineTimes, onPage, quantile, timeFiles, timeResult, watchLines } from "./stopwatch.js";

/** @typedef {import("./stopwatch.js").Page} Page */

/** From adding the files until the first line and the final one. @param {Page} page @param {string[]} files */
async function timeLines(page, files) {
  await timeResult(page, { link: "model=realistic" });
  await page.evaluate(watchLines, false);
  const reading = await timeFiles(page, files);
  return { reading, ...(await lineTimes(page)) };
}

/** From a click on the map, which puts a new station there, until the scores. @param {Page} page */
async function timeNewStations(page) {
  await page.getByRole("button", { name: "Edit", exact: true }).click();
  const times = [];
  for (let click = 0; click < 7; click++) {
    await page.waitForTimeout(250);
    times.push(await timeResult(page, { point: [1300 - 17 * click, 700 + 19 * click] }));
  }
  return quantile(times, 0.5);
}

export async function zones() {
  const visit = await onPage({ site, isFirstVisit: true }, lineTimes);
  row("a first visit", `first line ${ms(visit.first)}`, `final ${ms(visit.final)}`);
  for (const [city, files] of Object.entries({
    "washington-2014": filesIn("clean/washington-2014"),
    "London with zones": [...filesIn("clean/london"), ...filesIn("raw/zones", /london_msoa/)],
  })) {
    await onPage({ site }, async (page) => {
      const { reading, first, final } = await timeLines(page, files);
      row(city, `read in ${ms(reading)}`, `then a first line ${ms(first - reading)}`, `final ${ms(final - reading)}`);
      row(city, "from a new station to its scores", ms(await timeNewStations(page)));
      const edits = [];
      for (let stop = 1; stop <= 7; stop++) edits.push(await timeResult(page, { stop }));
      row(city, "from another edit to its scores", ms(quantile(edits, 0.5)));
    });
  }
  const grid = ["cities/berlin-rail/network.geojson", ...filesIn("raw/zones", /deu_ppp/)];
  row("Germany's grid, with Berlin's network", ms(await onPage({ site }, (page) => timeFiles(page, grid))));
  const files = [`${scratch}/network.geojson`, `${scratch}/zones.csv`];
  fs.writeFileSync(files[0], generatedNetwork(150));
  const firstLines = [];
  for (const count of [1e4, 1e5]) {
    fs.writeFileSync(files[1], generatedZones(count));
    firstLines.push((await onPage({ site }, (page) => timeLines(page, files))).first);
  }
  const [few, many] = firstLines;
  row(
    "from the files to a first line: 10,000 zones, and 100,000",
    ms(few),
    ms(many),
    `${(many / few).toFixed(1)} times`,
  );
}

export async function seeds() {
  for (const { city, parameters, gain } of JSON.parse(fs.readFileSync(`${DATA}/expected-realistic.json`, "utf8"))
    .best_known) {
    await onPage({ site, files: filesIn(`clean/${city}`) }, async (page) => {
      const gains = [];
      for (let seed = 1; seed <= SEEDS; seed++) {
        await timeResult(page, { link: String(new URLSearchParams({ ...parameters, seed })) });
        gains.push((await report(page)).proposals[0].gain);
      }
      row(city, "of the best known, in 9 seeds of 10", `${((100 * quantile(gains, 0.11)) / gain).toFixed(2)} %`);
    });
  }
}
