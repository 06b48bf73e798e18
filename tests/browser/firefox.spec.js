// The main path in Firefox. Playwright drives only its own build of that, so this goes through Puppeteer.
import puppeteer from "puppeteer-core";

import { commandLine, expect, test, TOWN } from "./site.js";

test("Firefox shows Berlin, takes files and a preset, and keeps the work", async ({ site }) => {
  const firefox = await puppeteer.launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX,
    defaultViewport: { width: 1440, height: 900 },
  });
  try {
    const page = await firefox.newPage();
    const line = () =>
      page.evaluate(
        () => document.querySelector(".lead") && document.querySelector("[data-proposal]")?.dataset.proposal,
      );
    const expectLine = (...words) => expect.poll(line).toBe(commandLine("plan", ...words).proposals[0].stations.join());
    await page.goto(`${site}#effort=quick`);
    await expectLine("--example", "berlin", "--set", "effort=quick");
    await (await page.$("input[type=file]")).uploadFile(...TOWN);
    await expectLine(...TOWN, "--set", "effort=quick");
    await page.locator("summary ::-p-text(More parameters)").click();
    await page.select("#preset", "paper-1");
    await page.locator("#min-length").fill("3");
    const settings = ["--preset", "paper-1", "--set", "min-length=3"];
    await expectLine(...TOWN, ...settings);
    await expect.poll(() => page.evaluate(() => document.body.textContent)).toContain("Your work is saved");
    // The next visit is then answered from the files that the service worker has checked.
    await expect.poll(() => page.evaluate(() => Boolean(navigator.serviceWorker.controller))).toBe(true);
    await page.goto(site);
    await expectLine(...TOWN, ...settings);
  } finally {
    await firefox.close();
  }
});
