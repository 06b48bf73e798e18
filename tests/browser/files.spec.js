// Files that are added and removed one at a time, the doubts that they raise, and the cities that they make.
import fs from "node:fs";
import path from "node:path";

import {
  add,
  button,
  cityPicker,
  commandLine,
  download,
  expect,
  file,
  map,
  open,
  report,
  saved,
  settled,
  stored,
  test,
  TOWN,
  unfold,
  ZONES,
} from "./site.js";

const LINK = "#model=realistic&effort=quick";
const { features } = JSON.parse(fs.readFileSync(TOWN[0], "utf8"));
const layer = (name, type, properties) => {
  const own = features.filter((feature) => feature.geometry.type === type);
  const published = own.map((feature) => ({ ...feature, properties: properties(feature.properties) }));
  return file(name, JSON.stringify({ type: "FeatureCollection", features: published }));
};
const PARTS = {
  stations: layer("stations.geojson", "Point", ({ id, name }) => ({ id, name })),
  track: layer("track.geojson", "LineString", ({ name }) => ({ line: name })),
  demand: file("demand.csv", fs.readFileSync(TOWN[1])),
  zones: file("zones.csv", fs.readFileSync(ZONES)),
};
const JUMP = file(
  "stops.csv",
  "name,line,order,lat,lon\n" +
    [0, 1, 2, 3, 4, 14, 15]
      .map((km, at) => `Stop ${"ABCDEFG"[at].repeat(3)},Red,${at + 1},48,${11 + km / 74}\n`)
      .join(""),
);
const fileList = (page) => page.getByRole("list", { name: "Files" }).locator("bdi");

async function addAndAccept(page, files) {
  await add(page, files);
  if (await page.getByRole("region", { name: "Review" }).isVisible()) await button(page, "Find line").click();
}

for (const order of ["stations track demand zones", "zones demand track stations", "demand stations zones track"]) {
  test(`${order}, one at a time, make the same city as all at once`, async ({ page, site, browser }) => {
    await open(page, `${site}${LINK}&example=berlin-rail&sites=20`);
    for (const name of order.split(" ")) await addAndAccept(page, PARTS[name]);
    await expect(page.getByText(/^9 stations, 2 lines, 21,300 trips and/)).toBeVisible();
    await expect(fileList(page)).toHaveCount(4);
    await expect(page.getByText("waiting", { exact: true })).toHaveCount(0);
    const other = await browser.newPage();
    await open(other, `${site}${LINK}&sites=20`);
    await addAndAccept(other, Object.values(PARTS));
    await expect(other.getByText(/^9 stations/)).toBeVisible();
    expect(await report(page)).toEqual(await report(other));
    await other.close();
  });
}

test("a file can be removed on a later visit, and undo brings it back", async ({ page, site }) => {
  await open(page, site + LINK, [...TOWN, ZONES]);
  await expect(page.getByText(/people\./)).toBeVisible();
  await saved(page);
  await open(page, site);
  const before = await report(page);
  await button(page, "Remove the file demand.csv").click();
  await expect(page.getByText(/^9 stations, 2 lines, .* estimated trips/)).toBeVisible();
  await button(page, "Remove the file network.geojson").click();
  await expect(page.getByRole("alert")).toContainText("network.geojson stays");
  await button(page, "Undo").click();
  await expect(fileList(page)).toHaveCount(3);
  expect(await report(page)).toEqual(before);
});

test("a file of the same name says what it replaced, and both can be kept", async ({ page, site }) => {
  await open(page, site + LINK, TOWN);
  await add(page, file("demand.csv", "origin,destination,trips\nquay,kiln,700\n"));
  await expect(page.getByText("9 stations, 2 lines and 700 trips")).toBeVisible();
  await button(page, "Keep both").click();
  await expect(fileList(page)).toHaveText(["network.geojson", "demand.csv", "earlier demand.csv"]);
});

test("the browser keeps several cities, each by its name", async ({ page, site }) => {
  await open(page, site + LINK, TOWN);
  await addAndAccept(page, JUMP);
  await expect(map(page)).toHaveAccessibleName(/^Map of Network around Stop/);
  await unfold(page, "About the data");
  await page.getByLabel("Name of this city").fill("Longford");
  await page.getByLabel("Name of this city").press("Enter");
  await expect(map(page)).toHaveAccessibleName(/^Map of Longford/);
  await saved(page);
  await open(page, site);
  await expect(cityPicker(page).locator("option")).toContainText(["Longford", "Marrow Bay"]);
  expect(JSON.parse((await download(page, "Save project")).buffer).origin.name).toBe("Longford");
});

test("a doubt shows its place, stands beside the result, and is fixed in one click", async ({ page, site, browser }, {
  outputDir,
}) => {
  await open(page, `${site}${LINK}&min-length=1`);
  await add(page, JUMP);
  await expect(page.getByRole("list", { name: "Doubts" })).toContainText(/from “Stop EEE” to “Stop FFF” is 10/);
  await expect(page.locator(".legend")).toContainText("In doubt");
  await button(page, "Find line").click();
  await expect(page.getByText("this result rests on 1 open doubt")).toBeVisible();
  const project = await download(page, "Save project");

  await unfold(page, "Doubts about");
  const scale = await page.locator(".scale span").getAttribute("style");
  await button(page, "Show on the map").click();
  await expect(page.locator(".scale span")).not.toHaveAttribute("style", scale);
  await button(page, "Cut this link").click();
  await expect(page).toHaveURL(/cut=stop-eee%2Bstop-fff/);
  fs.mkdirSync(outputDir, { recursive: true });
  fs.writeFileSync(`${outputDir}/stops.csv`, JUMP.buffer);
  await settled(page);
  expect((await report(page)).city).toEqual(commandLine("plan", `${outputDir}/stops.csv`, "--link", page.url()).city);
  expect(JSON.parse((await download(page, "Save project")).buffer).work.choices.cuts).toEqual([
    ["stop-eee", "stop-fff"],
  ]);

  const colleague = await browser.newPage();
  await open(colleague, site, project);
  await unfold(colleague, "Doubts about");
  await button(colleague, "Keep as read").click();
  await expect(colleague.getByText("Doubts about")).toHaveCount(0);
  expect((await report(colleague)).city).toMatchObject({ links: 6, doubts: [] });
  await colleague.close();
});

test("a dropped folder is read with its subfolders", async ({ page, site }, { outputDir }) => {
  fs.mkdirSync(`${outputDir}/town/counts/2026`, { recursive: true });
  fs.copyFileSync(TOWN[0], `${outputDir}/town/network.geojson`);
  fs.copyFileSync(TOWN[1], `${outputDir}/town/counts/2026/demand.csv`);
  await open(page, `${site}#preset=paper-1&min-length=3`);
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: [path.resolve(outputDir, "town")], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await browser.send("Input.dispatchDragEvent", { type, x: 700, y: 300, data });
  await expect(page.getByText("9 stations, 2 lines and 21,300 trips")).toBeVisible();
});

test("a review is there after a reload, though its file has since changed on disk", async ({ page, site }, {
  outputDir,
}) => {
  fs.mkdirSync(outputDir, { recursive: true });
  fs.writeFileSync(`${outputDir}/stops.csv`, JUMP.buffer);
  await open(page, `${site}${LINK}&min-length=1`);
  await add(page, `${outputDir}/stops.csv`);
  fs.appendFileSync(`${outputDir}/stops.csv`, "Stop HHH,Red,8,48,11.3\n");
  await button(page, "Cut this link").click();
  await expect(button(page, "Cut this link")).toHaveCount(0);
  await expect.poll(async () => JSON.stringify((await stored(page)).work.unfinished)).toContain("stop-eee");
  await page.reload();
  await expect(page.getByText(/They make 7 stations/)).toBeVisible();
  await button(page, "Find line").click();
  await expect(page).toHaveURL(/cut=stop-eee%2Bstop-fff/);
  await saved(page);
  await page.reload();
  await expect(page.getByText(/^7 stations/)).toBeVisible();
});
