// Opens the site in Chromium, and times what a user waits for by the page's own clock.
import { chromium } from "@playwright/test";

import { serve } from "../scripts/serve.js";
import { CHROMIUM } from "../tests/browser/chromium.js";

/** @typedef {import("@playwright/test").Page} Page */

/**
 * Runs `measure` on a page of a new browser, once the first city has its line.
 * @template T
 * @param {{site: string, files?: string[], workers?: number}} setting
 * @param {(page: Page) => Promise<T>} measure
 */
export async function onPage({ site, files, workers = 2 }, measure) {
  const [server, browser] = await Promise.all([serve(site), chromium.launch(CHROMIUM)]);
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(600_000);
    await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), workers);
    await page.goto(`${server.url}#preset=paper-1`);
    await page.locator(".lead").waitFor();
    if (files) await timeFiles(page, files);
    await page.locator(".lead").waitFor();
    await page.getByText("Your work is saved").waitFor();
    // The browser goes on compiling and caching for a moment after the page is ready.
    await page.waitForTimeout(1500);
    return await measure(page);
  } finally {
    await browser.close();
    server.close();
  }
}

/**
 * The ms from a change in the page until the next frame after a final result is drawn.
 * @param {Page} page
 * @param {{link: string} | {stop: number}} change A new link, or a station to add to the line that is being edited.
 */
export function timeResult(page, change) {
  return page.evaluate(async (change) => {
    const report = /** @type {HTMLButtonElement} */ (
      [...document.querySelectorAll("button")].find((button) => button.textContent === "Download report")
    );
    const done = new Promise((resolve) =>
      new MutationObserver(() => report.disabled || resolve(0)).observe(report, { attributes: true }),
    );
    const start = performance.now();
    if ("link" in change) {
      location.hash = change.link;
    } else {
      const picker = /** @type {HTMLSelectElement} */ (document.querySelector("[aria-label='Add a station']"));
      picker.selectedIndex = change.stop;
      picker.dispatchEvent(new Event("change", { bubbles: true }));
    }
    await done;
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    return performance.now() - start;
  }, change);
}

/** The ms from adding files until they are read. It fails if they are refused. @param {Page} page @param {string[]} files */
export async function timeFiles(page, files) {
  const watch = await page.evaluateHandle(() => ({
    elapsed: new Promise((resolve) => {
      document.addEventListener(
        "change",
        ({ timeStamp }) => {
          new MutationObserver(
            () => document.querySelector(".reading") || resolve(performance.now() - timeStamp),
          ).observe(document.body, { childList: true, subtree: true });
        },
        { once: true },
      );
    }),
  }));
  await page.getByLabel("Add files").setInputFiles(files);
  const elapsed = /** @type {number} */ (await watch.evaluate(({ elapsed }) => elapsed));
  const refusals = await page.locator(".notices .error").allTextContents();
  if (refusals.length > 0) throw new Error(refusals.join());
  return elapsed;
}

/** The value below which this share of the values lie. @param {number[]} values @param {number} share */
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
