// What every state of the page must meet.
import AxeBuilder from "@axe-core/playwright";

import { expect } from "./site.js";

/** No axe violation, and nothing that overflows sideways. */
export async function expectAccessible(page, state) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const described = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
  expect.soft(described, state).toEqual([]);
  const overflows = (selector) => page.locator(selector).evaluate((it) => it.scrollWidth > it.clientWidth);
  expect.soft([await overflows("html"), await overflows(".panel")], state).toEqual([false, false]);
}
