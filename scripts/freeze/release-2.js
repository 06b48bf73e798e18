// What is done with release 2 to make its fixtures, besides its commands.
import fs from "node:fs";
import path from "node:path";

import {
  add,
  button,
  copyLink,
  download,
  draw,
  report,
  saved,
  settled,
  unfold,
  visit,
} from "../../tests/browser/site.js";
import { promised } from "./promised.js";

export { promised };

/** @typedef {import("@playwright/test").Page} Page */

const FEED = ["agency", "calendar", "frequencies", "routes", "stop_times", "stops", "trips"].map(
  (it) => `feed/${it}.txt`,
);
const SITE = "at:52.012:4.33";

/** The user's own cities. Each is begun from a link that is written here, and the page then makes its own. */
const CITIES = {
  timetable: {
    name: "Timed Town",
    files: [...FEED, "journeys.csv"],
    parts: [
      "model=realistic&effort=quick&new-headway=4&line-headways=Heath:8&line=quay,planned-marina,lighthouse",
      "planned=planned-marina,Marina,52.005,4.345,planned-marina,abbey,900,kiln,planned-marina,70",
      "pin=Cross-town,line,6,50,mill,college,kiln",
      "read=day=2025-03-08&read=hours=16:00-19:00&read=period=day&where=day=Saturday&match=Old Harbour=lighthouse",
    ],
  },
  estimate: {
    name: "Guessed Town",
    files: ["town.geojson"],
    parts: [
      "model=simple&effort=quick&max-length=12&line=planned-marina,quay,lighthouse",
      "planned=planned-marina,Marina,52,4.27,4000&built=Chord,line,auto,auto,mill,college,kiln",
    ],
  },
  zones: {
    name: "Peopled Town",
    files: ["stations.csv", "trips.csv", "people.csv", "water.geojson"],
    parts: [
      `model=realistic&effort=quick&sites=12&budget=4000&station-cost=90&cost=150&currency=€&line=ash,${SITE},gorse`,
      "built=Fir extension,extension,auto,auto,fir,at:52.1:4.37&built=Shore line,line,7.5,55,birch,gorse,dale",
      `closed=51.99,4.36,52.005,4.36,52.005,4.38,51.99,4.38&site-name=${SITE},Hilltop`,
      "pin=South link,line,auto,auto,ash,elm&pin=Longer Red,extension,auto,auto,elm,at:51.98:4.37",
      "where=day=Monday&match=Old Mill=birch&drop=Yonder&drop-line=Pink&cut=Ivy%2BJuniper&accept=unserved",
      "join=Kale%2BDale&split=Larch",
    ],
  },
  "zones-estimate": {
    name: "Guessed Peopled Town",
    files: ["town.geojson", "people.csv"],
    parts: [`model=realistic&effort=quick&sites=8&job-weight=2&catchment-decay=0.05&line=quay,${SITE},college`],
  },
  fetched: {
    name: "Fetched Town",
    addresses: ["town.geojson", "journeys.csv"],
    parts: ["model=realistic&build=extension&line=college,mill&where=day=Monday&match=Old Harbour=kiln"],
  },
};

/** Berlin's demand is estimated, so its realistic gains are not promised. @param {string} city */
export function otherSearches(city) {
  const realistic = ["objective=time-saved", "objective=value", "build=extension&min-length=1"];
  return ["build=extension&min-length=1", ...(city === "berlin" ? [] : realistic.map((it) => `model=realistic&${it}`))];
}

/** The report on screen, and the link that gives it with these files. @param {Page} page @param {string[]} files */
async function answer(page, files = []) {
  await settled(page);
  const link = new URL(await copyLink(page)).hash;
  const answer = { link, files, report: promised(await report(page), link.includes("built=")) };
  await saved(page);
  return answer;
}

/**
 * @param {Page} page @param {string} site @param {string} folder
 * @param {{name: string, files?: string[], addresses?: string[], parts: string[]}} city
 */
async function addCity(page, site, folder, { name, files = [], addresses = [], parts }) {
  const sources = [...files.map((it) => `file=${path.basename(it)}`), ...addresses.map((it) => `data=input/${it}`)];
  const paths = [...files, ...addresses].map((it) => path.join(folder, "input", it));
  // Without a fingerprint, the link would open on the city before. The page's own link has the true one.
  await visit(page, `${site}#${[...parts, ...sources, "city=00000000"].join("&")}`);
  if (files.length > 0) await add(page, paths);
  // Only the true fingerprint would pass over the review.
  const review = page.getByText("Check how your files were read");
  const warning = page.getByText("These files give another city");
  await review.or(warning).waitFor();
  if (await review.isVisible()) await button(page, "Find line").click();
  await warning.waitFor();
  await unfold(page, "About the data");
  await page.getByLabel("Name of this city").fill(name);
  await page.getByLabel("Name of this city").press("Enter");
  return answer(page, paths);
}

/** @param {Page} page @param {string} site */
async function workOnExamples(page, site) {
  await visit(page, `${site}#example=berlin-rail&model=realistic&effort=quick&sites=20`);
  await draw(page, "Hönow", "Rudow");
  const rail = await answer(page);
  await visit(page, `${site}#example=berlin&model=simple&effort=quick&max-length=12`);
  await draw(page, "Pankow", "Osloer Straße");
  await button(page, "Build it").click();
  await settled(page);
  await draw(page, "Hönow", "Rudow");
  const berlin = await answer(page);
  // A copy is kept once it is edited.
  await visit(page, `${site}#example=berlin&model=simple&effort=quick&line=krumme-lanke,alt-mariendorf`);
  await button(page, "Pin").click();
  await unfold(page, "More parameters");
  await page.getByLabel("Maximum length").fill("13");
  await page.getByLabel("Maximum length").press("Enter");
  await page.getByLabel("A name for these parameters").fill("Short");
  await button(page, "Save as a preset").click();
  return { "berlin-rail": rail, berlin, copy: await answer(page) };
}

/**
 * Works on both examples and on the user's own cities, saves projects and exports, and gives the reports and the links.
 * @param {Page} page @param {string} site @param {string} folder
 */
export async function work(page, site, folder) {
  /** @param {string} label @param {string} name */
  const save = async (label, name) => fs.writeFileSync(path.join(folder, name), (await download(page, label)).buffer);
  const answers = Object.entries(await workOnExamples(page, site));
  for (const [key, city] of Object.entries(CITIES)) {
    answers.push([key, await addCity(page, site, folder, city)]);
    if ("files" in city) await save("Save project", `${key}.nextline.json`);
    if (key !== "timetable") continue;
    await save("Export GTFS", "export.zip");
    await save("Export GeoJSON", "export.geojson");
  }
  return {
    reports: Object.fromEntries(answers.map(([key, { report }]) => [key, report])),
    links: Object.fromEntries(answers.map(([key, { link, files }]) => [key, { link, files }])),
  };
}
