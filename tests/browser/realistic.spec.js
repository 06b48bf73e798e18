// The realistic model and extensions, on the page.
import {
  button,
  commandLine,
  download,
  expect,
  expectProposal,
  lead,
  open,
  real,
  report,
  settled,
  test,
  TOWN,
  unfold,
} from "./site.js";

test("new work is realistic and says so in its link and project, and a link without a model is simple", async ({
  page,
  site,
  browser,
}) => {
  await open(page, site, TOWN);
  await expect(page).toHaveURL(/#model=realistic&file=/);
  expect(JSON.parse((await download(page, "Save project")).buffer).work.link).toBe("model=realistic");
  const colleague = await browser.newPage();
  await open(colleague, `${site}#max-length=12`, TOWN);
  expect((await report(colleague)).parameters.model).toBe("simple");
  await colleague.close();
});

test("an extension is found, drawn from either end, built and taken back", async ({ page, site }) => {
  await open(page, `${site}#model=realistic&min-length=1`, TOWN);
  await page.getByLabel("Build", { exact: false }).first().selectOption("extension");
  await expect(lead(page)).toContainText(/^Extending /);
  expect(await report(page)).toEqual(commandLine("plan", ...TOWN, "--link", page.url()));

  await button(page, "Draw an extension").click();
  await page.getByLabel("Add a station").selectOption({ label: "Lighthouse" });
  await page.getByLabel("Add a station").selectOption({ label: "College" });
  await expectProposal(page, "lighthouse,college");
  await settled(page);
  const [drawn] = (await report(page)).proposals;
  expect(drawn.extends).toEqual(["Bay line"]);
  await button(page, "Build it").click();
  await expect(page.getByText("closed areas (1)")).toBeVisible();
  await settled(page);
  const { city, before } = await report(page);
  expect([city.lines, before.rider_hours]).toEqual([2, expect.closeTo(drawn.after.rider_hours, 6)]);
  await page.getByRole("button", { name: /^Take back Extension/ }).click();
  await settled(page);
  expect((await report(page)).before.rider_hours).toBeGreaterThan(before.rider_hours);
});

test("a line's headway can be set, and a trip shows its legs", async ({ page, site }) => {
  await open(page, site, TOWN);
  await unfold(page, "One trip");
  await page.getByLabel("Trip from", { exact: true }).selectOption({ label: "Quay" });
  await page.getByLabel("Trip to", { exact: true }).selectOption({ label: "College" });
  const today = page.locator(".trips ol").first().locator("li");
  const legs = [/^Reach the platform/, /^Wait: 2.5 min, felt as 5/, /^Ride Bay/, /^Change at/, /^Wait/, /^Ride Heath/];
  await expect(today).toHaveText(legs);
  await unfold(page, "More parameters");
  await page.getByLabel("Headway of Bay line").fill("12");
  await page.getByLabel("Headway of Bay line").press("Enter");
  await expect(today.nth(1)).toHaveText("Wait: 6 min, felt as 12");
  await settled(page);
  expect(await report(page)).toEqual(commandLine("plan", ...TOWN, "--link", page.url()));
});

test("the review screen takes a feed's day and hours", async ({ page, site }) => {
  await open(page, `${site}#model=realistic&effort=quick`);
  await page.getByLabel("Add files").setInputFiles(real("raw/washington-gtfs"));
  const day = page.getByLabel(/^Day of the timetable/);
  await day.fill("2024-06-01");
  await day.press("Enter");
  await expect(page.getByRole("alert")).toContainText("The feed runs from 2023-11-21 to 2023-12-30");
  await day.fill("2023-12-02");
  await day.press("Enter");
  await expect(page.getByRole("alert")).toHaveCount(0);
  await button(page, "Find line").click();
  await settled(page);
  expect((await report(page)).city.notes.join()).toContain("on Saturday 2023-12-02");
});
