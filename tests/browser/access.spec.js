// Screen readers, keyboards and fingers.
import AxeBuilder from "@axe-core/playwright";

import { button, expect, expectProposal, map, open, test, TOWN } from "./site.js";
import { tour } from "./states.js";

for (const [width, colorScheme] of [[1440, "light"], [390, "dark"]]) {
  test(`at ${width} px, ${colorScheme}, no state has an axe violation or overflows`, async ({ page, site }) => {
    test.slow();
    await page.setViewportSize({ width, height: 844 });
    await page.emulateMedia({ colorScheme });
    await page.goto(`${site}#effort=quick`);
    await tour(page, async (state) => {
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      expect.soft(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`), state).toEqual([]);
      const overflows = (element) => element.scrollWidth > element.clientWidth;
      expect.soft([await page.locator("html").evaluate(overflows), await page.locator(".panel").evaluate(overflows)], state).toEqual([false, false]);
    });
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

  test("one finger pans, and two zoom", async ({ page, site, context }) => {
    await open(page, site, TOWN);
    const screen = await context.newCDPSession(page);
    const swipe = async (...steps) => {
      for (const [step, fingers] of [...steps, []].entries()) {
        const type = step === 0 ? "touchStart" : fingers.length > 0 ? "touchMove" : "touchEnd";
        await screen.send("Input.dispatchTouchEvent", { type, touchPoints: fingers.map((x, id) => ({ x, y: 250, id })) });
      }
    };
    const [fitted, left] = [await scale(page), await place(page)];
    await swipe([150], [180], [210]);
    await expect.poll(() => place(page)).toBe(left + 60);
    await swipe([170, 220], [140, 250], [100, 290]);
    await expect.poll(() => scale(page)).not.toBe(fitted);
  });
});
