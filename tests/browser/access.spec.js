// Screen readers, keyboards and fingers.
import { expectAccessible } from "./axe.js";
import { button, expect, expectProposal, map, open, report, test, TOWN } from "./site.js";
import { tour } from "./states.js";

for (const [width, colorScheme] of [
  [1440, "light"],
  [1440, "dark"],
  [390, "light"],
  [390, "dark"],
]) {
  test(`at ${width} px, ${colorScheme}, no state has an axe violation or overflows`, async ({ page, site }) => {
    test.slow();
    await page.setViewportSize({ width, height: 844 });
    await page.emulateMedia({ colorScheme });
    await page.goto(`${site}#effort=quick`);
    await tour(page, (state) => expectAccessible(page, state));
  });
}

const scale = (page) => page.locator(".scale span").evaluate((bar) => `${bar.textContent} ${bar.style.width}`);
const place = async (page) => Math.round((await map(page).locator("[data-proposal]").boundingBox()).x);

test("the keyboard moves the map and draws a line, and the result is announced", async ({ page, site }) => {
  await open(page, site, TOWN);
  const [fitted, left] = [await scale(page), await place(page)];
  await map(page).press("ArrowLeft");
  await expect.poll(() => place(page)).toBe(left + 80);
  await map(page).press("+");
  await expect.poll(() => scale(page)).not.toBe(fitted);
  await map(page).press("0");
  await expect.poll(() => scale(page)).toBe(fitted);
  await button(page, "Draw a line").press("Enter");
  for (const label of ["Quay", "Kiln Lane"]) await page.getByLabel("Add a station").selectOption({ label });
  await expectProposal(page, "quay,kiln");
  await expect(page.getByRole("status").filter({ hasText: "from Quay to Kiln Lane" })).toBeVisible();
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 844 } });

  test("the map opens on the proposal, and every stop of it is labelled", async ({ page, site }) => {
    await open(page, site);
    const { stops } = (await report(page)).proposals[0];
    const frame = await page.locator(".map").boundingBox();
    const line = await map(page).locator("[data-proposal]").boundingBox();
    expect(Math.max(line.width / frame.width, line.height / frame.height)).toBeGreaterThan(0.45);
    const labels = await map(page)
      .locator("text")
      .evaluateAll((texts) =>
        texts
          .filter((text) => text.getBoundingClientRect().left >= 0 && text.getBoundingClientRect().right <= innerWidth)
          .map((text) => text.textContent.replace(/\s/g, "")),
      );
    expect(labels).toEqual(expect.arrayContaining(stops.map((stop) => stop.name.replace(/\s/g, ""))));
  });

  test("one finger pans, and two zoom", async ({ page, site, context }) => {
    await open(page, site, TOWN);
    const screen = await context.newCDPSession(page);
    const swipe = async (...steps) => {
      for (const [step, fingers] of [...steps, []].entries()) {
        const type = step === 0 ? "touchStart" : fingers.length > 0 ? "touchMove" : "touchEnd";
        await screen.send("Input.dispatchTouchEvent", {
          type,
          touchPoints: fingers.map((x, id) => ({ x, y: 250, id })),
        });
      }
    };
    const [fitted, left] = [await scale(page), await place(page)];
    await swipe([150], [180], [210]);
    await expect.poll(() => place(page)).toBe(left + 60);
    await swipe([170, 220], [140, 250], [100, 290]);
    await expect.poll(() => scale(page)).not.toBe(fitted);
  });
});
