// What users stored with release 1, and its links, must give release 1's answers. Never change the fixtures.
import fs from "node:fs";

import { button, cityPicker, expect, open, report, saved, settled, store, test, unfold } from "./site.js";

const FIXTURES = "tests/fixtures/release-1";
const fixture = (name) => JSON.parse(fs.readFileSync(`${FIXTURES}/${name}`, "utf8"));
const recorded = fixture("browser.json");

/** For `toMatchObject`: numbers may differ in their last digits, and sentences for people may be reworded. */
function kept(value) {
  if (typeof value === "number") return expect.closeTo(value, 9 - Math.log10(Math.max(1, Math.abs(value))));
  if (Array.isArray(value)) return value.map(kept);
  if (value === null || typeof value !== "object") return value;
  const fields = Object.entries(value).filter(([key]) => !["notes", "warnings"].includes(key));
  return Object.fromEntries(fields.map(([key, field]) => [key, kept(field)]));
}

async function expectOwnCity(page) {
  expect(await report(page)).toMatchObject(kept(recorded.reports.own));
  await expect(page.getByRole("button", { name: "A Mill Street – College" })).toBeVisible();
  for (const name of ["Take back Built line", "Remove Marina", "Remove Farm"])
    await expect(button(page, name)).toBeVisible();
}

test("the browser's saved work opens whole, and still does once it is saved again", async ({ page, site }) => {
  await open(page, site);
  await store(page, recorded.store);
  for (const visit of ["as release 1 stored it", "as this release stores it"]) {
    await open(page, site);
    await expectOwnCity(page);
    await unfold(page, "More parameters");
    await expect(page.getByRole("option", { name: "Short", exact: true }), visit).toHaveCount(1);
    const own = await cityPicker(page).inputValue();
    await cityPicker(page).selectOption("berlin");
    await expect(page.getByText("170 stations, 10 lines")).toBeVisible();
    await settled(page);
    expect(await report(page), visit).toMatchObject(kept(recorded.reports.berlin));
    await cityPicker(page).selectOption(own);
    await expect(page.getByText("11 stations, 3 lines")).toBeVisible();
    await saved(page);
  }
});

test("a project file opens whole", async ({ page, site }) => {
  await open(page, site, `${FIXTURES}/project.nextline.json`);
  await expect(page.getByText("11 stations, 3 lines")).toBeVisible();
  await expectOwnCity(page);
});

test("a link gives its recorded answer", async ({ page, site }) => {
  const { command, stdout } = fixture("answers.json").find(({ command }) => command.startsWith("plan --link https"));
  await open(page, site + /#\S+/.exec(command)[0]);
  expect(await report(page)).toMatchObject(kept(stdout));
});
