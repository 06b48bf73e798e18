// Opening a project, a link or another tab never loses the user's work, or mixes it with other work.
import {
  button,
  cityPicker,
  commandLine,
  draw,
  expect,
  expectProposal,
  map,
  open,
  report,
  saved,
  settled,
  stored,
  test,
  TOWN,
  unfold,
} from "./site.js";

const DRAWN = "pankow,osloer-strasse";

async function drawOnBerlin(page, site) {
  await open(page, `${site}#effort=quick`);
  await draw(page, "Pankow", "Osloer Straße");
  await expectProposal(page, DRAWN);
  await saved(page);
}

test("a project's line and limits stay with the project", async ({ page, site }) => {
  await drawOnBerlin(page, site);
  const before = await report(page);
  await page.getByLabel("Add files").setInputFiles("tests/fixtures/project-v1.nextline.json");
  await expectProposal(page, "quay,college,lighthouse");
  await cityPicker(page).selectOption("berlin");
  await expectProposal(page, DRAWN);
  await settled(page);
  expect(await report(page)).toEqual(before);
});

test("changing a link's parameters keeps the line that was drawn before it", async ({ page, site, context }) => {
  await drawOnBerlin(page, site);
  await page.close();
  const linked = await context.newPage();
  await open(linked, `${site}#example=berlin&effort=quick&max-length=12`);
  await linked.getByLabel("Maximum length").fill("13");
  await settled(linked);
  await saved(linked);
  await button(linked, "Back to my own work").click();
  await expectProposal(linked, DRAWN);
  await open(linked, site);
  await expectProposal(linked, DRAWN);
  await cityPicker(linked).selectOption({ label: "Berlin U-Bahn (from a link)" });
  await expect(linked.getByLabel("Maximum length")).toHaveValue("13");
});

test("an edit in one tab keeps the city that another tab added", async ({ page, site, context }) => {
  await open(page, `${site}#effort=quick`);
  const other = await context.newPage();
  await open(other, `${site}#effort=quick`, TOWN);
  await expect(map(other)).toHaveAccessibleName(/Marrow Bay/);
  await saved(other);
  await page.getByLabel("Maximum length").fill("11");
  await expect.poll(async () => (await stored(page)).work.records.berlin?.work.link).toContain("max-length=11");
  await expect(page.getByRole("alert")).toHaveCount(0);
  await other.close();

  await open(page, site);
  await expect(page.getByLabel("Maximum length")).toHaveValue("11");
  await cityPicker(page).selectOption({ label: "Marrow Bay" });
  await expect(page.getByText("9 stations, 2 lines and 21,300 trips")).toBeVisible();
});

test("when two tabs change one city, both versions are kept, and neither tab is misled", async ({
  page,
  site,
  context,
}) => {
  await open(page, site, TOWN);
  await saved(page);
  const other = await context.newPage();
  await open(other, site);
  await button(other, "Pin").click();
  await expect(page.getByText("Another tab has since saved other work")).toBeVisible();
  await page.getByLabel("Maximum length").fill("11");
  await button(page, "Keep this tab's work").click();
  await saved(page);
  await expect(other.getByText("Another tab has since saved other work")).toBeVisible();
  await other.getByLabel("Maximum length").fill("13");
  await button(other, "Open the other tab's").click();
  await expect(other.getByLabel("Maximum length")).toHaveValue("11");
  await cityPicker(page).selectOption({ label: "Marrow Bay (from another tab)" });
  await expect(page.getByText("Compare lines (1 pinned)")).toBeVisible();
  await cityPicker(page).selectOption({ label: "Marrow Bay (from another tab), no. 2" });
  await expect(page.getByLabel("Maximum length")).toHaveValue("13");
});

test("a colleague's link gives their answer, whatever was built here", async ({ page, site, context }) => {
  await drawOnBerlin(page, site);
  await button(page, "Build it").click();
  await expect(page.getByText("170 stations, 10 lines")).toBeVisible();
  await saved(page);
  const link = `${site}#example=berlin&effort=quick`;
  const linked = await context.newPage();
  await open(linked, link);
  expect(await report(linked)).toEqual(commandLine("plan", "--link", link));
  await button(linked, "Back to my own work").click();
  await expect(linked.getByText("170 stations, 10 lines")).toBeVisible();
});

test("undo brings back a planned station with its requirement", async ({ page, site }) => {
  await open(page, site, TOWN);
  await unfold(page, "Planned stations");
  await button(page, "Type its position").click();
  await page.getByLabel("Station's name").fill("Marina");
  await page.getByLabel("Latitude").fill("52.03");
  await button(page, "Add the station").click();
  await expect(page.getByText("10 stations")).toBeVisible();
  await page.getByLabel("Find a station").selectOption({ label: "Marina" });
  await button(page, "Require").click();
  await settled(page);
  const before = await report(page);
  expect(before.parameters.require).toEqual(["planned-marina"]);
  await button(page, "Remove Marina").click();
  await expect(page.getByText("9 stations")).toBeVisible();
  await button(page, "Undo").click();
  await expect(page.getByText("10 stations")).toBeVisible();
  await settled(page);
  expect(await report(page)).toEqual(before);
});
