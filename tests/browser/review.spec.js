// The review screen.
import fs from "node:fs";

import {
  button,
  commandLine,
  download,
  expect,
  expectProposal,
  label,
  lead,
  open,
  real,
  report,
  settled,
  test,
  unfold,
} from "./site.js";

const RENAMED = {
  "White Flint": "North Bethesda",
  "Prince George's Plaza": "Hyattsville Crossing",
  "New York Ave": "NoMa-Gallaudet U",
  "Largo Town Center": "Downtown Largo",
};

test("raw Washington goes through its filters and four renamed stations to a line", async ({ page, site }) => {
  await open(page, `${site}#preset=paper-1`);
  await page.getByLabel("Add files").setInputFiles(real("raw/washington", /geojson|xlsx/));
  await expect(page.getByRole("heading", { name: "Check how your files were read" })).toBeVisible();
  await expect(label(page, "Shady Grove")).toBeVisible();
  await button(page, "Only Weekday").click();
  await button(page, "Only AM Peak").click();
  for (const [old, station] of Object.entries(RENAMED)) {
    const picker = page.getByLabel(`Station for ${old}`);
    await picker.selectOption(await picker.locator("option", { hasText: station }).getAttribute("value"));
    await expect(picker).toHaveCount(0);
  }
  await expect(page.getByText("Every name has its station")).toBeVisible();
  await button(page, "Find line").click();
  await expect(lead(page)).toContainText("Crystal City");
  const { city, before } = await report(page);
  expect([city.stations, city.links, city.unmatched_trips]).toEqual([98, 100, 0]);
  expect(city.trips + city.same_station_trips).toBeCloseTo(227850.62, 1);
  const clean = commandLine("plan", ...real("clean/washington"), "--preset", "paper-1");
  expect(Math.abs(before.rider_hours / clean.before.rider_hours - 1)).toBeLessThan(0.01);
});

test("a join can be undone and made again, and the result comes as clean files", async ({ page, site }, {
  outputDir,
}) => {
  await open(page, `${site}#preset=paper-1`);
  await page.getByLabel("Add files").setInputFiles(real("raw/networks-only", /kyiv/));
  await expect(page.getByText(/49 stations, 3 lines/)).toBeVisible();
  if (await button(page, "Cancel").isHidden()) {
    await unfold(page, "About the data");
    await button(page, "Review the files").click();
  }
  await unfold(page, "Joined stations (3)");
  await page
    .getByRole("button", { name: /^Keep the parts/ })
    .first()
    .click();
  await expect(page.getByText(/They make 50 stations/)).toBeVisible();
  await page.getByRole("button", { name: /^Undo: .* is kept apart/ }).click();
  await expect(page.getByText(/They make 49 stations/)).toBeVisible();
  await page.getByLabel("Join this station").selectOption("0");
  await page.getByLabel("With this one").selectOption("30");
  await button(page, "Join them").click();
  await expect(page.getByText(/They make 48 stations/)).toBeVisible();
  const clean = await download(page, "Download clean files");
  fs.mkdirSync(outputDir, { recursive: true });
  fs.writeFileSync(`${outputDir}/${clean.name}`, clean.buffer);
  expect(commandLine("inspect", `${outputDir}/clean-files.zip`).city.stations).toBe(48);
});

test("cancelling a review leaves the city as it was", async ({ page, site }) => {
  await open(page, `${site}#preset=paper-1`);
  const { stations } = (await report(page)).proposals[0];
  await page.getByLabel("Add files").setInputFiles(real("raw/bart"));
  await expect(page.getByText(/They make 48 stations/)).toBeVisible();
  await button(page, "Cancel").last().click();
  await settled(page);
  await expectProposal(page, stations.join());
});

test("Washington's workbook stays when a population is added during its read", async ({ page, site }) => {
  await open(page, `${site}#preset=paper-1`, real("clean/washington", /network/));
  await page.getByLabel("Add files").setInputFiles(real("raw/washington", /xlsx/));
  await page.getByLabel("Add files").setInputFiles(real("clean/washington-2014", /zones/));
  await expect(page.getByText(/They make 98 stations.* trips .* people/)).toBeVisible();
  await expect(page.getByRole("list", { name: "Files" }).locator("bdi")).toHaveCount(3);
});
