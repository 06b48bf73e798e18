// A link gives the recipient the sender's answer.
import fs from "node:fs";

import { serve } from "../../scripts/serve.js";
import {
  add,
  button,
  commandLine,
  copyLink,
  draw,
  expect,
  expectProposal,
  file,
  lead,
  open,
  proposal,
  report,
  settled,
  SITE,
  test,
  TOWN,
  unfold,
  ZONES,
} from "./site.js";

const BY_DAY = "day,from,to,trips\nMonday,Quay,Kiln Lane,900\nSunday,Quay,College,300\nMonday,Old Harbour,Abbey,400\n";

test("it carries built lines, planned stations, pins and the selected runner-up", async ({ page, site, browser }) => {
  const files = [...TOWN, ZONES];
  await open(page, `${site}#model=realistic&effort=quick&sites=30`, files);
  await expect(page.getByText(/people\./)).toBeVisible();
  await draw(page, "Quay", "College");
  await button(page, "Build it").click();
  await button(page, "Type its position").click();
  await page.getByLabel("Latitude").fill("52.03");
  await button(page, "Add the station").click();
  await expect(page.getByText("closed areas (2)")).toBeVisible();
  await settled(page);
  await button(page, "Pin").click();
  await page.locator(".proposals button").nth(1).click();
  await expect(page).toHaveURL(/show=/);
  const [link, shown] = [await copyLink(page), await proposal(page)];
  await expect(page.getByText("Send your 3 files too")).toBeVisible();

  const colleague = await browser.newPage();
  await open(colleague, link);
  await expect(colleague.getByRole("alert")).toContainText(
    "Ask for network.geojson, demand.csv and marrow-bay-zones.csv",
  );
  for (const one of files) await add(colleague, one);
  await expect(colleague.getByRole("heading", { name: "A runner-up" })).toBeVisible();
  await expectProposal(colleague, shown);
  await expect(colleague.getByRole("alert")).toHaveCount(0);
  await expect(colleague.getByText("Compare lines (1 pinned)")).toBeVisible();
  expect(await report(colleague)).toEqual(await report(page));
  expect(await report(page)).toEqual(commandLine("plan", ...files, "--link", link));
  expect(commandLine("score", ...files, "--link", link).proposals[0].stations.join()).toBe(shown);
  await colleague.close();
});

test("it warns while other files are loaded, and finds its own among several cities", async ({ page, site }) => {
  await open(page, `${site}#model=realistic&max-length=9`, TOWN);
  const [link, answer] = [await copyLink(page), await lead(page).textContent()];
  await button(page, "Remove the file demand.csv").click();
  await expect(page.getByText(/estimated trips/)).toBeVisible();
  await page.evaluate((link) => (location.href = link), link);
  await expect(page.getByRole("alert")).toContainText("The city on screen is from other files");
  await add(page, file("demand.csv", "origin,destination,trips\nquay,kiln,700\n"));
  await expect(page.getByRole("alert")).toContainText("another city than the link was made with");

  await add(page, TOWN[1]);
  await page.locator("select.city").selectOption("berlin");
  await page.evaluate((link) => (location.href = link), link);
  await expect(lead(page)).toHaveText(answer);
  await expect(page.getByText("needs its sender's files")).toHaveCount(0);
});

test("for fetched files it carries every address and every review choice", async ({ page, browser }, { outputDir }) => {
  fs.cpSync(SITE, outputDir, { recursive: true });
  fs.copyFileSync(TOWN[0], `${outputDir}/town.geojson`);
  fs.writeFileSync(`${outputDir}/trips.csv`, BY_DAY);
  const host = await serve(outputDir);
  await open(page, `${host.url}#model=realistic&effort=quick`);
  await unfold(page, "About the data");
  for (const name of ["town.geojson", "trips.csv"]) {
    await page.getByLabel("Addresses of data files").fill(host.url + name);
    await button(page, "Fetch").click();
    await expect(page.getByRole("list", { name: "Files" })).toContainText(name);
  }
  await button(page, "Keep only “Monday”").click();
  await page.getByLabel("Station for Old Harbour").selectOption({ label: "Lighthouse" });
  await expect(page.getByText(/They make .* 1,300 trips/)).toBeVisible();
  await button(page, "Find line").click();
  await settled(page);

  const colleague = await browser.newPage();
  await colleague.goto(await copyLink(page));
  await expect(colleague.getByText(/^9 stations, 2 lines and 1,300 trips/)).toBeVisible();
  expect(await report(colleague)).toEqual(await report(page));
  await colleague.close();
  host.close();
});
