// What lies under the network: the user's own backdrop, and a street map from a tile server that the test starts.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import http from "node:http";

import { serve } from "../../scripts/serve.js";
import { expectAccessible } from "./axe.js";
import { add, download, expect, file, map, open, report, SITE, test, TOWN } from "./site.js";

const TILE = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><path d="M0 0h1v1H0" fill="tan"/></svg>';
const LAKE = {
  type: "Feature",
  properties: { natural: "water" },
  geometry: {
    type: "Polygon",
    coordinates: [
      [
        [4.32, 52],
        [4.37, 52],
        [4.35, 52.04],
        [4.32, 52],
      ],
    ],
  },
};

async function tileServer() {
  const requests = [];
  const server = http.createServer(({ url, headers }, response) => {
    requests.push({ url, referer: headers.referer });
    response.writeHead(200, { "Content-Type": "image/svg+xml" }).end(TILE);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { host: `127.0.0.1:${server.address().port}`, requests, close: () => server.close().closeAllConnections() };
}

test("water goes under the map, changes no result, and is saved with the project", async ({ page, site }) => {
  await open(page, site, TOWN);
  const { proposals } = await report(page);
  await add(page, file("export.geojson", JSON.stringify({ type: "FeatureCollection", features: [LAKE] })));
  await expect(map(page).locator("[data-layer=water] path")).toBeVisible();
  expect((await report(page)).proposals).toEqual(proposals);
  expect(JSON.parse((await download(page, "Save project")).buffer).backdrop).toContain('"kind":"water"');
});

test("the default street map is OpenStreetMap's, and is off", async ({ page, site }) => {
  await open(page, site, TOWN);
  await expect(page.getByLabel("Street map")).not.toBeChecked();
  await expect(page.getByLabel("Street map")).toHaveAccessibleDescription(/IP address.*tile\.openstreetmap\.org/);
  await expect(page.locator(".street-tiles img")).toHaveCount(0);
});

test("a host's street map loads on request, follows the view, and fails quietly", async ({ page }, { outputDir }) => {
  const tiles = await tileServer();
  fs.cpSync(SITE, outputDir, { recursive: true });
  const source = { NEXTLINE_TILES: `http://${tiles.host}/{z}/{x}/{y}.png`, NEXTLINE_TILES_CREDIT: "© Town & Co" };
  execFileSync("node", ["scripts/finish-site.js"], {
    env: { ...process.env, ...source, TRUNK_STAGING_DIR: outputDir },
  });
  const host = await serve(outputDir, "/plans/");
  const images = page.locator(".street-tiles img.loaded");
  await open(page, host.url, TOWN);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await expect(page.getByLabel("Street map")).toHaveAccessibleDescription(new RegExp(tiles.host));
  expect(tiles.requests).toEqual([]);

  const response = page.waitForResponse(new RegExp(tiles.host));
  await page.getByLabel("Street map").check();
  expect((await response).fromServiceWorker()).toBe(false);
  await expect(page.getByText("© Town & Co")).toBeVisible();
  await expect(images).toHaveCount(await page.locator(".street-tiles img").count());
  expect(new Set(tiles.requests.map(({ referer }) => referer))).toEqual(new Set([`${new URL(host.url).origin}/`]));
  expect(tiles.requests).toHaveLength(await images.count());
  for (const image of await images.all()) await expect(image).toBeInViewport();
  // The town is at 4.35° east and 52.03° north.
  expect(tiles.requests.map(({ url }) => url)).toContain("/13/4194/2704.png");

  await map(page).press("+");
  await map(page).press("+");
  await expect(images.first()).toHaveAttribute("src", /\/14\/\d+\/\d+/);
  const kept = page.locator(".street-tiles img[src$='/14/8389/5409.png']");
  const { x } = await kept.boundingBox();
  await map(page).press("ArrowLeft");
  await expect.poll(async () => Math.abs((await kept.boundingBox()).x - x - 80)).toBeLessThan(1.5);
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await expect(images.first()).toHaveCSS("filter", colorScheme === "dark" ? /invert/ : /^saturate/);
    for (const width of [390, 1440]) {
      await page.setViewportSize({ width, height: 900 });
      await expectAccessible(page, `streets, ${colorScheme}, ${width} px`);
    }
  }

  tiles.close();
  for (let step = 0; step < 4; step++) await map(page).press("+");
  await expect(images).toHaveCount(0);
  await expect(page.locator(".street-tiles img").first()).toHaveCSS("opacity", "0");
  await expect(page.getByRole("alert")).toHaveCount(0);
  host.close();
});
