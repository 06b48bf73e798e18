// What is done with release 1 to make its fixtures, besides its commands.
import fs from "node:fs";
import path from "node:path";

import { button, download, draw, file, open, report, settled, TOWN, unfold } from "../../tests/browser/site.js";

/** @typedef {import("@playwright/test").Page} Page */

/** @type {(city: string) => string[]} */
export const otherSearches = () => [];

/** Every value of its reports is promised. @type {(report: object, hasBuilt: boolean) => object} */
export const promised = (report) => report;

/** @param {Page} page @param {string[]} nameAndPosition @param {string} [demand] */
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

/**
 * Works on an example and on a city of the user's, saves the project, and gives the reports.
 * @param {Page} page @param {string} site @param {string} folder
 */
export async function work(page, site, folder) {
  await open(page, `${site}#effort=quick&max-length=12`);
  await draw(page, "Pankow", "Osloer Straße");
  await button(page, "Build it").click();
  await settled(page);
  await draw(page, "Hönow", "Rudow");
  const berlin = await report(page);

  await page.getByLabel("Add files").setInputFiles(TOWN);
  await page.getByText("9 stations").waitFor();
  await settled(page);
  await planStation(page, ["Marina", "52.005", "4.345"]);
  await planStation(page, ["Farm", "52.08", "4.31"], "origin,destination,trips\nFarm,Quay,900\nAbbey,Farm,70\n");
  await draw(page, "Farm", "Abbey");
  await button(page, "Build it").click();
  await settled(page);
  await draw(page, "Mill Street", "College");
  await button(page, "Pin").click();
  await draw(page, "Quay", "Marina", "Lighthouse");
  await unfold(page, "More parameters");
  await page.getByLabel("Add to required stations").selectOption({ label: "Marina" });
  await page.getByLabel("A name for these parameters").fill("Short");
  await button(page, "Save as a preset").click();
  const own = await report(page);
  fs.writeFileSync(path.join(folder, "project.nextline.json"), (await download(page, "Save project")).buffer);
  return { reports: { berlin, own } };
}
