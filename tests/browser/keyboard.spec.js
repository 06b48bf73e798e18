// The keyboard's focus, typing in lists, and a narrow screen.
import { add, button, draw, expect, expectProposal, file, open, settled, test, TOWN, unfold, ZONES } from "./site.js";

const TWO_DAYS = file("trips.csv", "day,from,to,trips\nMonday,Quay,Kiln Lane,900\nSunday,Quay,College,300\n");
const expectFocusIn = (page, region) =>
  expect.poll(() => page.evaluate((region) => Boolean(document.activeElement.closest(region)), region)).toBe(true);

test("a station that is typed in the list is added once, by Enter", async ({ page, site }) => {
  await open(page, site, TOWN);
  await draw(page, "Quay", "Heath");
  await page.getByLabel("Add a station").focus();
  await page.keyboard.type("Mill");
  await expect(page.getByText("Press Enter")).toBeVisible();
  await expectProposal(page, "quay,heath");
  await page.keyboard.press("Enter");
  await expectProposal(page, "quay,heath,mill");
});

test("the focus stays near a control that goes, and a question hands it back", async ({ page, site }) => {
  await open(page, site, TOWN[0]);
  await add(page, TWO_DAYS);
  await button(page, "Keep only “Monday”").press("Enter");
  await expect(page.getByRole("list", { name: "Doubts" })).toBeHidden();
  await expectFocusIn(page, ".review");
  await button(page, "Find line").click();
  await settled(page);

  await button(page, "Build it").press("Enter");
  await expect(page.getByText("9 stations, 3 lines")).toBeVisible();
  await expectFocusIn(page, ".actions");

  await button(page, "Clear saved work").press("Enter");
  await expectFocusIn(page, ".notice");
  await button(page, "Keep it").press("Enter");
  await expect(button(page, "Clear saved work")).toBeFocused();
});

test("at 320 px nothing scrolls sideways, and a drawn line's figures stay in view", async ({ page, site }) => {
  await page.setViewportSize({ width: 320, height: 640 });
  await open(page, `${site}#model=realistic&effort=quick&sites=30`, [...TOWN, ZONES]);
  await button(page, "Pin").click();
  await page.locator(".legend summary").click();
  await expect(page.locator(".legend summary")).toBeInViewport();
  await button(page, "Edit").click();
  for (const title of ["Why this line", "One trip", "More parameters", "Sweep", "Built lines"])
    await unfold(page, title);
  await page.getByLabel("Add a station").selectOption({ label: "Heath" });
  await settled(page);
  await page.getByLabel("Add a station").scrollIntoViewIfNeeded();
  await expect(page.locator(".running-figures")).toContainText(/km · US\$.* riders · .* hours gained/);
  await expect(page.locator(".running-figures")).toBeInViewport();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
});
