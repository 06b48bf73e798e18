// Population, suggested sites and new stations, on the page.
import fs from "node:fs";

import {
  button,
  commandLine,
  download,
  expect,
  file,
  keyFigure,
  lead,
  map,
  open,
  proposal,
  report,
  settled,
  stationPoints,
  test,
  TOWN,
  unfold,
  ZONES,
} from "./site.js";

const LINK = "#model=realistic&effort=quick";
const newStops = async (page) => (await report(page)).proposals[0].stops.filter((stop) => stop.new);

test("a population file keeps the demand, shades the map and brings new stations", async ({ page, site }) => {
  await open(page, site + LINK, TOWN);
  await page.getByLabel("Add files").setInputFiles(ZONES);
  await expect(page.getByText(/9 stations, 2 lines, 21,300 trips and [\d,]+ people/)).toBeVisible();
  await expect(keyFigure(page, "Stations")).toContainText(/\d+ new/);
  await expect(keyFigure(page, "Newly near a station")).toContainText(/^[1-9][\d,]+ people, within 800 m/);
  await expect(map(page).locator("[data-layer=population] path").first()).toBeVisible();
  expect(await report(page)).toEqual(commandLine("plan", ...TOWN, ZONES, "--link", page.url()));
  await page.getByLabel("Show on the map").selectOption({ label: "Within a walk, before and after" });
  await expect(page.locator(".legend")).toContainText(/Within 800 m.*Today.*Newly/);
  const { features } = JSON.parse((await download(page, "Export GeoJSON")).buffer);
  const exported = features.map(({ properties }) => properties).filter((properties) => properties.new);
  const byId = (stops) => Object.fromEntries(stops.map(({ id, entries }) => [id, entries]));
  expect(byId(exported)).toEqual(byId(await newStops(page)));
});

test("a link without a model is realistic in a city with zones", async ({ page, site }) => {
  await open(page, `${site}#effort=quick`, [...TOWN, ZONES]);
  await expect(page.getByText(/people\./)).toBeVisible();
  await settled(page);
  expect((await report(page)).parameters.model).toBe("realistic");
});

test("a stop goes anywhere, is dragged and renamed, and its scores follow", async ({ page, site }) => {
  await open(page, `${site}${LINK}&line=quay,college`, [...TOWN, ZONES]);
  await expect(page.getByText(/people\./)).toBeVisible();
  await settled(page);
  const { college } = await stationPoints(page);
  await button(page, "Edit").click();
  await page.mouse.click(college[0] + 45, college[1] - 45);
  await expect(page).toHaveURL(/line=quay,college,at:[\d.]+:[\d.]+&/);
  await settled(page);
  const [placed] = await newStops(page);
  await page.mouse.move(college[0] + 45, college[1] - 45);
  await page.mouse.down();
  await page.mouse.move(college[0] + 95, college[1] - 25, { steps: 4 });
  await page.mouse.up();
  await expect.poll(() => proposal(page)).not.toContain(placed.id);
  await settled(page);
  const [moved] = await newStops(page);
  expect(moved.longitude).toBeGreaterThan(placed.longitude);
  expect(moved.entries).not.toBe(placed.entries);
  expect(await report(page)).toEqual(commandLine("score", ...TOWN, ZONES, "--link", page.url()));

  await button(page, "Done").click();
  await page.mouse.click(college[0] + 95, college[1] - 25);
  await page.getByLabel("Name of this site").fill("<b>Hilltop</b>");
  await page.getByLabel("Name of this site").press("Enter");
  await expect(lead(page)).toContainText("to <b>Hilltop</b>");
  expect(await newStops(page)).toEqual([{ ...moved, name: "<b>Hilltop</b>" }]);
});

test("an area that is closed gets no station, and is saved with the project", async ({ page, site, browser }) => {
  await open(page, site + LINK, [...TOWN, ZONES]);
  await expect(keyFigure(page, "Stations")).toContainText(/\d+ new/);
  const [first] = await newStops(page);
  const { x, y, width } = await map(page).locator("[data-proposal] path[fill]").first().boundingBox();
  await unfold(page, "closed areas");
  await button(page, "Mark an area where no station may go").click();
  for (const [across, down] of [
    [-40, 40],
    [40, 40],
    [0, -50],
  ])
    await page.mouse.click(x + width / 2 + across, y + down);
  await button(page, "Done").click();
  await expect(map(page).locator("[data-layer=closed]")).toBeVisible();
  await expect.poll(() => proposal(page)).not.toContain(first.id);
  await settled(page);
  const colleague = await browser.newPage();
  await open(colleague, site, await download(page, "Save project"));
  await expect(map(colleague).locator("[data-layer=closed]")).toBeVisible();
  expect(await report(colleague)).toEqual(await report(page));
  await colleague.close();
});

test("the review screen shows the columns of people and jobs with their totals", async ({ page, site }) => {
  await open(page, site + LINK, TOWN);
  const unnamed = fs.readFileSync(ZONES, "utf8").replace("population,jobs", "a,b");
  await page.getByLabel("Add files").setInputFiles(file("zones.csv", unnamed));
  await expect(page.getByLabel(/^Population in/)).toContainText(/a \([\d,]+ in all\)/);
  await page.getByLabel(/^Jobs in/).selectOption("b");
  await expect(page.getByLabel(/^Jobs in/)).toHaveValue("b");
  await button(page, "Find line").click();
  await settled(page);
  expect((await report(page)).city.jobs).toBe(commandLine("inspect", ...TOWN, ZONES).city.jobs);
});
