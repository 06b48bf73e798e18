// Saved work, project files, presets, and links to data.
import fs from "node:fs";

import { serve } from "../../scripts/serve.js";
import {
  button,
  download,
  expect,
  expectProposal,
  file,
  map,
  open,
  report,
  saved,
  settled,
  store,
  stored,
  test,
  TOWN,
  unfold,
} from "./site.js";

const PROJECT = "tests/fixtures/project-v1.nextline.json";

test("work is there on the next visit, until it is cleared", async ({ page, site }) => {
  await open(page, `${site}#max-length=9`, TOWN);
  await button(page, "Pin").click();
  await unfold(page, "More parameters");
  await page.getByLabel("A name for these parameters").fill("Short");
  await button(page, "Save as a preset").click();
  const before = await report(page);
  await saved(page);
  await open(page, site);
  expect(await report(page)).toEqual(before);
  await expect(page.getByText("Compare lines (1 pinned)")).toBeVisible();
  await unfold(page, "More parameters");
  await expect(page.getByLabel("Preset", { exact: true })).toHaveValue("own:Short");

  await page.getByLabel("City", { exact: true }).and(page.locator("select")).selectOption("berlin");
  await expect(map(page)).toHaveAccessibleName(/Berlin/);
  await page.goBack();
  await expect(page.getByText("Compare lines (1 pinned)")).toBeVisible();

  await button(page, "Clear saved work").click();
  await button(page, "Clear it").click();
  await expect(map(page)).toHaveAccessibleName(/Berlin/);
  await expect(page.getByLabel("Maximum length")).toHaveValue("20");
});

test("work stored in format 1 opens whole, and a newer format is left alone", async ({ page, site }) => {
  const city = fs.readFileSync(PROJECT, "utf8");
  await open(page, `${site}#preset=paper-1`);
  const work = {
    format: 1,
    revision: 0.5,
    last: "/own",
    works: { "/own": JSON.parse(city).work },
    presets: { Mine: "speed=30" },
  };
  await store(page, { work, city });
  await open(page, site);
  await expectProposal(page, "quay,college,lighthouse");
  await expect(page.getByText("11 stations, 3 lines")).toBeVisible();
  await expect(page.getByRole("button", { name: "A Harbour link" })).toBeVisible();
  await unfold(page, "More parameters");
  await expect(page.getByRole("option", { name: "Mine" })).toHaveCount(1);

  await saved(page);
  await store(page, { work: { format: 99, revision: 0.7, anything: "else" } });
  const newer = await stored(page);
  await open(page, site, TOWN);
  await expect(page.getByRole("alert")).toContainText("from a newer Nextline");
  // The warning comes back only once the page has tried to save this change.
  await button(page, "Dismiss").click();
  await button(page, "Pin").click();
  await expect(page.getByRole("alert")).toContainText("from a newer Nextline");
  expect(await stored(page)).toEqual(newer);
});

test("a project file brings everything back, and a newer one is refused", async ({ page, site, browser }) => {
  await open(page, site, PROJECT);
  await expectProposal(page, "quay,college,lighthouse");
  const project = await download(page, "Save project");
  const { link, choices, scenario, pinned } = JSON.parse(fs.readFileSync(PROJECT)).work;
  const { work } = JSON.parse(project.buffer);
  expect(work).toMatchObject({ choices, scenario, pinned });
  expect(work.link.split("&").sort()).toEqual([...link.split("&"), "model=simple"].sort());
  const colleague = await browser.newPage();
  await open(colleague, site, project);
  expect(await report(colleague)).toEqual(await report(page));
  await colleague.close();

  await page.getByLabel("Add files").setInputFiles(file("next.nextline.json", '{"nextline_project": 99}'));
  await expect(page.getByRole("alert")).toContainText("next.nextline.json: A newer Nextline");
  await expectProposal(page, "quay,college,lighthouse");
});

for (const [fault, owner, method] of [
  ["blocked", "IDBFactory", "open"],
  ["full", "IDBObjectStore", "put"],
]) {
  test(`${fault} storage gives a warning, the work goes on, and leaving it is questioned`, async ({ page, site }) => {
    await page.addInitScript(
      ([owner, method]) => {
        window[owner].prototype[method] = () => {
          throw new DOMException("refused", "QuotaExceededError");
        };
      },
      [owner, method],
    );
    await open(page, site, TOWN);
    await expect(page.getByRole("alert")).toContainText("not saving your work");
    expect(JSON.parse((await download(page, "Save project")).buffer).origin.name).toBe("Marrow Bay");
    const [question] = await Promise.all([page.waitForEvent("dialog"), page.close({ runBeforeUnload: true })]);
    expect(question.type()).toBe("beforeunload");
    await question.dismiss();
  });
}

test("data on another origin is fetched only after asking, and a failure is explained", async ({ page, site }) => {
  const elsewhere = await serve("tests/fixtures/marrow-bay");
  const [asked, addresses] = [[], ["network.geojson", "demand.csv"].map((name) => elsewhere.url + name)];
  page.on("request", (request) => request.url().startsWith(elsewhere.url) && asked.push(request.url()));
  await open(page, `${site}#preset=paper-1&min-length=3&${addresses.map((address) => `data=${address}`).join("&")}`);
  expect(asked).toEqual([]);
  await button(page, "Fetch the files").click();
  await expect(page.getByRole("alert")).toContainText(/network.geojson could not be fetched.*CORS/);

  const headers = { "Access-Control-Allow-Origin": "*" };
  await page.route(`${elsewhere.url}*`, async (route) => route.fulfill({ response: await route.fetch(), headers }));
  await page.reload();
  await button(page, "Fetch the files").click();
  await expect(map(page)).toHaveAccessibleName(/Marrow Bay/);
  await settled(page);
  expect(page.url()).toContain(`data=${addresses[1]}`);
  elsewhere.close();
});
