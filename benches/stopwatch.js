// Opens the site in Chromium, and times what a user waits for by the page's own clock.
import { chromium } from "@playwright/test";

import { serve } from "../scripts/serve.js";
import { CHROMIUM } from "../tests/browser/chromium.js";

/** @typedef {import("@playwright/test").Page} Page */

/**
 * Runs `measure` on a page of a new browser, once the first city has its line, or at once for a first visit.
 * @template T
 * @param {{site: string, files?: string[], workers?: number, isFirstVisit?: boolean}} setting
 * @param {(page: Page) => Promise<T>} measure
 */
export async function onPage({ site, files, workers = 2, isFirstVisit }, measure) {
  const [server, browser] = await Promise.all([serve(site), chromium.launch(CHROMIUM)]);
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(300_000);
    await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), workers);
    if (isFirstVisit) {
      await page.addInitScript(watchLines, true);
      await page.goto(server.url);
      return await measure(page);
    }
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
 * @param {{link: string} | {stop: number} | {point: number[]}} change A new link, or for the line that is being edited,
 * a station to add or a point of the map to click.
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
    } else if ("point" in change) {
      const [clientX, clientY] = change.point;
      const click = { clientX, clientY, pointerId: 1, pointerType: "mouse", isPrimary: true, bubbles: true };
      for (const type of ["pointerdown", "pointerup"])
        document.querySelector(".viewport")?.dispatchEvent(new PointerEvent(type, click));
    } else {
      const picker = /** @type {HTMLSelectElement} */ (document.querySelector("[aria-label='Add a station']"));
      const stops = [...document.querySelectorAll(".stops bdi")].map((name) => name.textContent);
      picker.value = [...picker.options].filter(({ text }) => !stops.includes(text))[change.stop].value;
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
  // A generated network may be in pieces, which the page asks about.
  if (await page.locator(".decide").isVisible()) await page.locator(".decide .primary").click();
  return elapsed;
}

/**
 * The ms from the next change of a field, or else from the start of the page, until a line with a new station is on the
 * map, and until the result is final. Run it in the page.
 * @param {boolean} fromStart
 */
export function watchLines(fromStart) {
  const times = { start: fromStart ? 0 : Infinity, first: 0, final: 0 };
  Object.assign(window, { times });
  document.addEventListener("change", ({ timeStamp }) => (times.start = timeStamp), { once: true });
  new MutationObserver(() => {
    if (!document.querySelector("[data-proposal] path[fill]")) return;
    times.first ||= performance.now() - times.start;
    if (document.querySelector(".lead")) times.final ||= performance.now() - times.start;
  }).observe(document, { childList: true, subtree: true, attributes: true });
}

/** What `watchLines` has measured, once the result is final. @param {Page} page */
export async function lineTimes(page) {
  await page.waitForFunction(() => Reflect.get(window, "times").final > 0, undefined, { polling: 250 });
  return /** @type {{first: number, final: number}} */ (await page.evaluate(() => Reflect.get(window, "times")));
}

/** The value below which this share of the values lie. @param {number[]} values @param {number} share */
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
