// The main path: a first visit, files, a preset, a link, Stop.
import fs from "node:fs";

import {
  button,
  commandLine,
  copyLink,
  expect,
  expectProposal,
  file,
  keyFigure,
  label,
  lead,
  map,
  open,
  proposal,
  real,
  report,
  settled,
  test,
  TOWN,
  unfold,
} from "./site.js";

test("a first visit shows Berlin with a line, on demand labelled estimated", async ({ page, site }) => {
  await open(page, site);
  await expect(map(page)).toHaveAccessibleName(/^Map of Berlin U-Bahn and S-Bahn, with the line/);
  await expect(label(page, "Alexanderplatz")).toBeVisible();
  await expect(lead(page)).toContainText(/^A line of [\d.]+ km from .* to /);
  await expect(page.locator(".key-figures div")).toHaveText([
    /^Stations\d+ \d+ new$/,
    /^CostUS\$\d\.?\d? billion to build$/,
    /^Riders[\d,]+000 a day$/,
    /^New riders[\d,]+00 a day$/,
    /^Hours gained[\d,]+000 a day$/,
    /^Newly near a station[\d,]+000 people, within 800 m$/,
  ]);
  await expect(page.getByText(/^On estimated demand/)).toBeVisible();
  await expect(page.getByText(/VBB/)).toBeVisible();
  expect(await report(page)).toEqual(commandLine("plan", "--example", "berlin-rail"));
});

test("Washington under paper-1 gives the greedy's line, and its link gives a colleague the same", async ({
  page,
  site,
  browser,
}) => {
  const files = real("clean/washington");
  await open(page, site, files);
  await unfold(page, "More parameters");
  await page.getByLabel("Preset", { exact: true }).selectOption("paper-1");
  await expect(lead(page)).toContainText("21.5 km from Crystal City to Medical Center");
  await expect(page.getByText("makes the network 1.17 % better")).toBeVisible();
  await page.getByLabel("Maximum length").fill("30");
  await settled(page);
  const link = await copyLink(page);
  expect(link).toMatch(/#preset=paper-1&model=simple&max-length=30&file=demand.csv&file=network.geojson&city=\w{8}$/);

  const colleague = await browser.newPage();
  await open(colleague, link, files);
  expect(await report(colleague)).toEqual(await report(page));
  expect(await report(page)).toEqual(commandLine("plan", ...files, "--link", link));
  await colleague.close();
});

test("the search gives the command line's report on any number of workers", async ({ page, site }) => {
  const files = real("clean/bengaluru");
  await page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 3 }));
  await open(page, `${site}#objective=efficiency&power=2.5&seed=7&effort=quick`, files);
  expect(await report(page)).toEqual(commandLine("plan", ...files, "--link", page.url(), "--threads", "1"));
});

test("runners-up, the paper's line and points of the chart show on the map", async ({ page, site }) => {
  await open(page, `${site}#effort=quick`);
  const { proposals, frontier } = await report(page);
  await page.getByRole("button", { name: /the paper's.*km/ }).click();
  await expectProposal(page, proposals.find((line) => line.found_by.includes("greedy")).stations.join());
  await page.getByRole("group", { name: "Gain against length" }).getByRole("button").first().press("Enter");
  await expectProposal(page, frontier[0].stations.join());
  await expect(lead(page)).toContainText(`${frontier[0].length_km.toFixed(1)} km`);
});

test("Stop keeps the best line so far, marked as stopped early", async ({ page, site }) => {
  await page.goto(`${site}#effort=thorough&objective=efficiency&max-length=40`);
  expect(await proposal(page)).toContain(",");
  await expect(button(page, "Download report")).toBeDisabled();
  await button(page, "Stop").click();
  await expect(page.getByText("Stopped early")).toBeVisible();
  expect((await report(page)).stopped_early).toBe(true);
  await page.evaluate(() => dispatchEvent(new Event("beforeprint")));
  await expect(page.locator(".printed")).toContainText("Stopped early");
});

test("an answer for older parameters or another city never shows", async ({ page, site }) => {
  await open(page, `${site}#preset=paper-1`);
  await page.evaluate(() => (location.hash = "effort=thorough&objective=efficiency&max-length=40"));
  await expect(button(page, "Stop")).toBeEnabled();
  await expect(lead(page)).toHaveCount(0);
  await page.getByLabel("Add files").setInputFiles(TOWN);
  await settled(page);
  expect(await report(page)).toEqual(commandLine("plan", ...TOWN, "--link", page.url()));
});

test("the address follows the parameters, and back and forward work", async ({ page, site }) => {
  await open(page, site, TOWN);
  await page.getByLabel("Objective").selectOption("value");
  await page.getByLabel("Maximum length").fill("");
  await page.getByLabel("Maximum length").pressSequentially("12.5");
  await expect(page).toHaveURL(/#model=realistic&objective=value&max-length=12.5&file=/);
  await page.goBack();
  await expect(page.getByLabel("Maximum length")).toHaveValue("20");
  await page.goBack();
  await expect(page.getByLabel("Objective")).toHaveValue("time-saved");
  await page.goForward();
  await expect(page.getByLabel("Objective")).toHaveValue("value");
});

test("a link names what it skipped, and a bad value is flagged at its field", async ({ page, site }) => {
  await open(page, `${site}#preset=paper-1&colour=red&power=-1&max-length=30&example=atlantis`);
  await expect(page.getByRole("alert").first()).toContainText(/“colour” is no parameter.*cannot be “-1”/);
  await expect(page.getByRole("alert").last()).toContainText("“atlantis” is no example");
  await expect(page.getByLabel("Maximum length")).toHaveValue("30");
  await page.getByLabel("Maximum length").fill("long");
  await expect(page.getByLabel("Maximum length")).toHaveAccessibleDescription(/Give a length/);
  await expect(page.getByLabel("Maximum length")).toHaveAttribute("aria-invalid", "true");
  await expect(button(page, "Download report")).toBeDisabled();
});

test("miles, a pasted block, and the way out when no line is possible", async ({ page, site }) => {
  await open(page, site, TOWN);
  await unfold(page, "More parameters");
  await page.getByLabel("Units units").selectOption("mi");
  await expect(page.getByLabel("Maximum length")).toHaveValue("12.43");
  await page.getByLabel("Paste a configuration block").fill("p-max:2\nmin-length:30\ntransfer-weight:-0.5");
  await button(page, "Use this block").click();
  await expect(page).toHaveURL(
    /#preset=paper-1&model=simple&min-length=30mi&max-circuity=2&transfer-weight=0.5&units=mi&file=/,
  );
  await expect(page.getByText(/No line was found within the minimum length/)).toBeVisible();
  await button(page, "Make that change").click();
  await expect(lead(page)).toContainText(" mi from");
});

test("a bad file is named with its row, and the city stays", async ({ page, site }) => {
  await open(page, site, TOWN);
  const line = await proposal(page);
  const network = file("network.geojson", fs.readFileSync(TOWN[0]));
  await page
    .getByLabel("Add files")
    .setInputFiles([network, file("trips.csv", "origin,destination,trips\nquay,mill,5\nmill,quay,-3\n")]);
  await expect(page.getByRole("alert")).toContainText("trips.csv, row 3");
  await settled(page);
  expect(await proposal(page)).toBe(line);
});

test("dropped files load, and demand alone goes with the network on screen", async ({ page, site }) => {
  await open(page, `${site}#preset=paper-1&min-length=3`);
  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const held = new DataTransfer();
      held.items.add(new File([text], "town.geojson"));
      return held;
    },
    fs.readFileSync(TOWN[0], "utf8"),
  );
  await page.getByRole("main").dispatchEvent("drop", { dataTransfer });
  await expect(page.getByText(/9 stations, 2 lines and .* estimated trips/)).toBeVisible();
  await page.getByLabel("Add files").setInputFiles(TOWN[1]);
  await expect(page.getByText("9 stations, 2 lines and 21,300 trips")).toBeVisible();
});

test("a budget in the user's currency bounds the line", async ({ page, site }) => {
  await open(page, site, TOWN);
  await unfold(page, "Cost: US$193 million per km");
  await expect(page.getByText(/default is the mean cost .* Eno Center/)).toBeVisible();
  await page.getByLabel("Construction cost").fill("100");
  await page.getByLabel("Currency").fill("€");
  await page.getByLabel("Budget").fill("700");
  await expect(keyFigure(page, "Cost")).toHaveText(/^€[5-7]\d0 million/);
  expect((await report(page)).proposals.every((line) => line.cost <= 700)).toBe(true);
  await page.getByLabel("Budget").fill("300");
  await expect(page.getByText("The budget buys 3 km, less than the minimum length")).toBeVisible();
  await button(page, "Make that change").click();
  await settled(page);
  expect(await report(page)).toEqual(commandLine("plan", ...TOWN, "--link", page.url()));
});

test("the search's best line so far has its figures, and is not yet the result", async ({ page, site }) => {
  await page.goto(`${site}#example=berlin-rail&effort=thorough`);
  await expect(keyFigure(page, "Riders")).toContainText("a day");
  await expect(page.getByRole("heading", { name: /still searching/ })).toBeVisible();
  await expect(button(page, "Export GTFS")).toBeDisabled();
});
