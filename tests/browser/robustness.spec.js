// Privacy, size, dead workers and unfit browsers.
import fs from "node:fs";
import { gzipSync } from "node:zlib";

import { button, download, expect, isCached, lead, open, report, settled, SITE, test, TOWN } from "./site.js";

test("loading files, planning and exporting send no request", async ({ page, site, context }) => {
  await open(page, site);
  await isCached(page);
  await download(page, "Export GTFS");
  const requests = [];
  context.on("request", (request) => !request.url().startsWith("blob:") && requests.push(request.url()));
  await page.getByLabel("Add files").setInputFiles(TOWN);
  await page.getByLabel("Objective").selectOption("value");
  expect((await report(page)).city.stations).toBe(9);
  await download(page, "Save project");
  expect(requests).toEqual([]);
});

test("the content security policy refuses inline script", async ({ page, site, faults }) => {
  await open(page, `${site}#preset=paper-1`);
  await page.evaluate(() =>
    document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = true" })),
  );
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  await expect.poll(() => faults.splice(0).length).toBe(1);
});

test("the first map waits for at most 1.5 MB of code gzipped, and the readers take at most 2.5 MB", () => {
  const code = fs.readdirSync(SITE).filter((name) => /\.(wasm|js|css|html)$/.test(name));
  const gzipped = (names) => names.reduce((sum, name) => sum + gzipSync(fs.readFileSync(`${SITE}/${name}`)).length, 0);
  const readers = code.filter((name) => name.includes("reader"));
  expect(code.filter((name) => name.endsWith(".wasm"))).toHaveLength(3);
  expect(readers.filter((name) => name.endsWith(".wasm"))).toHaveLength(1);
  expect(gzipped(code.filter((name) => !readers.includes(name)))).toBeLessThanOrEqual(1_500_000);
  expect(gzipped(readers)).toBeLessThanOrEqual(2_500_000);
});

test.describe("with no copy kept", () => {
  test.use({ serviceWorkers: "block" });

  test("the first map and its line do not wait for the file readers", async ({ page, site, context }) => {
    const held = [];
    await context.route(/reader/, (route) => held.push(route));
    await open(page, `${site}#preset=paper-1`);
    await expect(lead(page)).toBeVisible();
    await expect.poll(() => held.length).toBe(1);
  });
});

test("a worker that dies gives a message and a way on, with the work intact", async ({ page, site, faults }) => {
  await open(page, site, TOWN);
  await button(page, "Pin").click();
  // What a failed allocation in WebAssembly comes to: an uncaught error in place of the reply.
  for (const worker of page.workers()) {
    await worker.evaluate(() => {
      self.postMessage = () => reportError(new WebAssembly.RuntimeError("unreachable"));
    });
  }
  await page.getByLabel("Objective").selectOption("value");
  await expect(page.getByRole("alert").first()).toContainText(/The calculation broke off.*out of memory/);
  await button(page, "Try again").click();
  await settled(page);
  expect((await report(page)).parameters.objective).toBe("value");
  await expect(page.getByText("Compare lines (1 pinned)")).toBeVisible();
  expect(faults.splice(0).every((fault) => fault.includes("unreachable"))).toBe(true);
});

test("a worker's panic is reported in its own words, and not as a lack of memory", async ({ page, site, faults }) => {
  await open(page, site, TOWN);
  for (const worker of page.workers())
    await worker.evaluate(() => self.dispatchEvent(new MessageEvent("message", { data: "no envelope" })));
  await page.getByLabel("Objective").selectOption("value");
  await settled(page);
  // An idle worker is replaced unseen, so this one panics while it is asked.
  for (const worker of page.workers()) {
    await worker.evaluate(() => Object.defineProperty(MessageEvent.prototype, "data", { get: () => "no envelope" }));
  }
  await page.getByLabel("Objective").selectOption("efficiency");
  await expect(page.getByRole("alert")).toContainText(/a fault in Nextline.*the page sends envelopes/s);
  await expect(page.getByRole("alert")).not.toContainText("memory");
  await button(page, "Try again").click();
  await settled(page);
  faults.splice(0);
});

test("a browser without SIMD is told so", async ({ page, site }) => {
  await page.addInitScript(() => (WebAssembly.validate = () => false));
  await page.goto(site);
  await expect(page.getByRole("status")).toContainText("This browser lacks WebAssembly SIMD");
});
