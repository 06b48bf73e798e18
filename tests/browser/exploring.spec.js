// Explaining, editing, comparing and exporting.
import fs from "node:fs";

import {
  button,
  commandLine,
  download,
  expect,
  expectProposal,
  file,
  label,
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
} from "./site.js";

test("see why: riders, stops, layers, a station and a trip", async ({ page, site }) => {
  await open(page, site, TOWN);
  const points = await stationPoints(page);
  await page.mouse.move(...points.cross);
  await expect(page.locator(".tooltip")).toContainText(/Marrow Cross.*Bay line.*Heath line.*2,400 trips start here/);
  await unfold(page, "Why this line");
  await expect(page.getByText(/riders use it.* save time.* new riders/)).toBeVisible();
  await expect(page.getByText(/matches the cost in .* years/)).toBeVisible();
  await expect(page.getByText(/to about a factor of two/)).toBeVisible();
  await expect(page.getByRole("row", { name: /^Lighthouse [\d,]+ [\d,]+ [\d,]+$/ })).toBeVisible();
  const layers = {
    "Worst-served pairs today": "Worst-served",
    "Riders on each link today": "Riders today",
    "Riders with the new line": "Riders with",
    "Change in riders": "Change in",
    "Minutes saved by station": "minutes saved",
  };
  for (const [label, title] of Object.entries(layers)) {
    await page.getByLabel("Show on the map").selectOption({ label });
    await expect(page.locator(".legend summary")).toContainText(title);
  }
  await page.mouse.click(...points.quay);
  await button(page, "Trip from here").click();
  await page.getByLabel("Trip to", { exact: true }).selectOption({ label: "College" });
  await expect(page.getByText(/Today: \d+ min, felt as \d+, 1 transfer/)).toBeVisible();
  await expect(page.getByText(/With the line: [\d.]+ min/)).toBeVisible();
});

test("a trip or a line that is out of view is brought into it", async ({ page, site }) => {
  await open(page, site, TOWN);
  const line = map(page).locator("[data-proposal] circle").first();
  const panAway = async () => {
    for (let step = 0; step < 40; step++) await map(page).press("ArrowUp");
    await expect(page.locator(".map text")).toHaveCount(0);
  };
  await panAway();
  await button(page, "Edit").click();
  await expect(line).toBeInViewport();
  await panAway();
  await unfold(page, "One trip");
  await page.getByLabel("Trip from", { exact: true }).selectOption({ label: "Quay" });
  await page.getByLabel("Trip to", { exact: true }).selectOption({ label: "College" });
  await expect(page.locator(".map text", { hasText: "College" })).toBeInViewport();
});

test("change it: draw, drag, undo, improve", async ({ page, site }) => {
  await open(page, site, TOWN);
  const points = await stationPoints(page);
  await button(page, "Draw a line").click();
  for (const station of ["quay", "heath", "lighthouse"]) await page.mouse.click(...points[station]);
  await expectProposal(page, "quay,heath,lighthouse");
  await expect(page.getByText(/Its circuity of .* is not below/)).toBeVisible();
  await page.mouse.move(...points.heath);
  await page.mouse.down();
  await page.mouse.move(...points.college, { steps: 4 });
  await page.mouse.up();
  await expect(page).toHaveURL(/line=quay,college,lighthouse&/);
  await settled(page);
  expect(await report(page)).toEqual(commandLine("score", ...TOWN, "--link", page.url()));
  await button(page, "Remove Quay").click();
  await expectProposal(page, "college,lighthouse");
  await button(page, "Undo").click();
  await page.keyboard.press("Control+z");
  await expectProposal(page, "quay,heath,lighthouse");
  await button(page, "Redo").click();
  await button(page, "Move Quay later").click();
  await expectProposal(page, "college,quay,lighthouse");
  await button(page, "Improve").click();
  await expectProposal(page, commandLine("plan", ...TOWN, "--link", page.url()).proposals[0].stations.join());
});

test("the list of stops is in the line's order, and the focus follows a stop that is moved", async ({ page, site }) => {
  await open(page, site, TOWN);
  const names = page.locator(".stops bdi");
  await page.evaluate(() => (location.hash += "&line=quay,mill,abbey"));
  await expect(names).toHaveText(["Quay", "Mill Street", "Abbey"]);
  await page.evaluate(
    () => (location.hash = location.hash.replace("quay,mill,abbey", "heath,college,abbey,mill,quay")),
  );
  await expect(names).toHaveText(["Heath", "College", "Abbey", "Mill Street", "Quay"]);
  await button(page, "Edit").click();
  await button(page, "Move Heath later").press("Enter");
  await expect(button(page, "Move Heath later")).toBeFocused();
  await expect(names).toHaveText(["College", "Heath", "Abbey", "Mill Street", "Quay"]);
});

test("change it: exclude from the map, build a line, take it back, and plan a station", async ({ page, site }) => {
  await open(page, site, TOWN);
  const [points, first] = [await stationPoints(page), await report(page)];
  await page.mouse.click(...points.college);
  await button(page, "Exclude").click();
  await settled(page);
  expect(await proposal(page)).not.toContain("college");
  await page.getByRole("button", { name: /^Take College out/ }).click();
  await settled(page);
  await button(page, "Build it").click();
  await expect(page.getByText("9 stations, 3 lines")).toBeVisible();
  await expect(page.getByText("This takes “Built line” as already built.")).toBeVisible();
  expect((await report(page)).before.rider_hours).toBeCloseTo(first.proposals[0].after.rider_hours, 6);
  await button(page, "Take back Built line").click();
  await expect(page.getByText("9 stations, 2 lines")).toBeVisible();

  await button(page, "Place a station on the map").click();
  await page.mouse.click(points.college[0], points.quay[1]);
  await page.getByLabel("Station's name").fill("Marina");
  await page
    .getByLabel("Or its demand")
    .setInputFiles(file("marina.csv", "origin,destination,trips\nMarina,Quay,9000\nAbbey,Marina,700\n"));
  await button(page, "Add the station").click();
  await expect(page.getByText("10 stations, 2 lines and 31,000 trips")).toBeVisible();
  await settled(page);
  expect(await proposal(page)).toContain("planned-marina");
});

test("compare: pinned lines follow the parameters, with the paper's cases and a sweep", async ({ page, site }) => {
  await open(page, `${site}#effort=quick`);
  await button(page, "Pin").click();
  await button(page, "Compare the paper's five cases").click();
  const rows = page.locator(".comparison tbody tr");
  await expect(rows).toHaveCount(6);
  await expect(rows.last()).toContainText(/paper-5.*bn/);
  await expect(page.locator(".legend")).toContainText("paper-3");
  await page.evaluate(() => (location.hash = "effort=quick&cost=1"));
  await expect(rows.first()).toContainText(/\dm/);

  await unfold(page, "Sweep");
  await page.getByLabel("First parameter's values").fill("10..14:4");
  await page.getByLabel("Second parameter to sweep").selectOption("method");
  await button(page, "Run the sweep").click();
  await expect(page.locator(".sweep td button")).toHaveCount(4);
  await button(page, "Show the consensus").click();
  await expect(page.locator(".legend summary")).toContainText("sweep's lines");
  const { cells } = commandLine(
    "sweep",
    "--example",
    "berlin",
    "--link",
    page.url(),
    "--vary",
    "max-length=10,14",
    "--vary",
    "method=search,greedy",
  );
  expect(String((await download(page, "Sweep as CSV")).buffer)).toContain(cells[2].proposal.stations.join());
  await page.locator(".sweep td button").nth(2).click();
  await expectProposal(page, cells[2].proposal.stations.join());

  await page.getByLabel("First parameter's values").fill("10..50:1");
  await button(page, "Run the sweep").click();
  await button(page, "Stop the sweep").click();
  await expect(button(page, "Run the sweep")).toBeEnabled();
});

test("exports read back with one more line, and pictures and the brief are made", async ({ page, site }) => {
  await open(page, site, TOWN);
  const { after } = (await report(page)).proposals[0];
  await unfold(page, "Pictures, tables");
  expect(String((await download(page, "The map as SVG")).buffer)).toMatch(/^<svg.*data-proposal/s);
  expect((await download(page, "The map as PNG")).buffer.readUInt32BE(16)).toBe(2400);
  expect(String((await download(page, "Links as CSV")).buffer)).toContain("today,Mill Street,Quay,");
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await expect(page.locator(".printed")).toContainText(
    /Made with Nextline on \d{4}-.*Files: network.geojson, demand.csv/,
  );
  await expect(page.locator(".printed")).not.toContainText("Network efficiency");
  expect(String(await page.pdf({ format: "Letter" })).match(/\/Type \/Page\b/g)).toHaveLength(1);
  for (const exported of [await download(page, "Export GeoJSON"), await download(page, "Export GTFS")]) {
    await page.getByLabel("Add files").setInputFiles([exported, file("demand.csv", fs.readFileSync(TOWN[1]))]);
    await settled(page);
    const { city, before } = await report(page);
    expect([city.stations, city.lines]).toEqual([9, 3]);
    expect(before.rider_hours).toBeCloseTo(after.rider_hours, 2);
  }
});

test("station names stay text in the page, the SVG, the CSV and links", async ({ page, site }) => {
  const names = { Quay: "<img src=x><b>", Lighthouse: "=1+1", College: 'A, \\"B\\" & C', Heath: "תחנה" };
  const hostile = (path) =>
    fs.readFileSync(path, "utf8").replace(/"(Quay|Lighthouse|College|Heath)"/g, (_, name) => `"${names[name]}"`);
  const id = "q&a=<i>#";
  await open(page, site, [
    file("n.geojson", hostile(TOWN[0]).replaceAll("quay", id)),
    file("d.csv", hostile(TOWN[1]).replaceAll("quay", id)),
  ]);
  await expect(lead(page)).toContainText("<img src=x><b>");
  await expect(label(page, "תחנה")).toBeVisible();
  await expect(page.locator("main img[src=x]")).toHaveCount(0);
  await unfold(page, "Pictures, tables");
  expect(String((await download(page, "Stations as CSV")).buffer)).toContain(",'=1+1,");
  const svg = String((await download(page, "The map as SVG")).buffer);
  expect(
    await page.evaluate(
      (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("parsererror, img, b"),
      svg,
    ),
  ).toBeNull();
  const line = await proposal(page);
  await button(page, "Edit").click();
  await expect(page).toHaveURL(/line=.*q%26a%3D%3Ci%3E%23/);
  await expect(page.getByText("Your work is saved")).toBeVisible();
  await page.reload();
  await expectProposal(page, line);
});
