// Takes a screenshot of every state: `node scripts/screenshots.js FOLDER WIDTH light|dark [FILE...]`, after scripts/build.
import { chromium } from "@playwright/test";

import { CHROMIUM } from "../tests/browser/chromium.js";
import { SITE } from "../tests/browser/site.js";
import { tour } from "../tests/browser/states.js";
import { serve } from "./serve.js";

const [folder, width, scheme, ...files] = process.argv.slice(2);
const [server, browser] = await Promise.all([serve(SITE), chromium.launch(CHROMIUM)]);
const isPhone = Number(width) < 800;
const viewport = { width: Number(width), height: isPhone ? 844 : 900 };
const page = await browser.newPage({ viewport, colorScheme: scheme === "dark" ? "dark" : "light" });
page.setDefaultTimeout(120_000);
await page.goto(server.url);
if (files.length > 0) await page.getByLabel("Add files").setInputFiles(files);
await page.locator(".lead").waitFor();

/** @param {string} state @param {import("@playwright/test").Locator} shown */
async function look(state, shown) {
  await shown.evaluate((element) => element.scrollIntoView());
  if (isPhone && state === "result") await page.evaluate(() => scrollTo(0, 0));
  await page.mouse.move(0, 0);
  // The map is drawn again a moment after it last moved.
  await page.waitForTimeout(300);
  await page.screenshot({ path: `${folder}/${state}.png` });
}

await tour(page, look).finally(() => Promise.all([browser.close(), server.close()]));
