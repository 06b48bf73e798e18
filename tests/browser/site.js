// @ts-nocheck
// The built site at a sub-path of a plain file host, and what a user does on it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

import { test as base, expect as quickExpect } from "@playwright/test";

import { serve } from "../../scripts/serve.js";

export const SITE = process.env.NEXTLINE_SITE ?? "dist";
export const TOWN = ["network.geojson", "demand.csv"].map((file) => `tests/fixtures/marrow-bay/${file}`);
export const ZONES = "tests/fixtures/marrow-bay-zones.csv";
const DATA = process.env.NEXTLINE_DATA ?? "../shared/data";

export const expect = quickExpect.configure({ timeout: 60_000 });

export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await serve(SITE, "/some/sub-path/");
      await use(server.url);
      server.close();
    },
    { scope: "worker" },
  ],
  // A panic, or anything that the content security policy refuses, fails the test in which it happens.
  faults: [
    async ({ page }, use) => {
      const faults = [];
      page.on("pageerror", (error) => faults.push(error.stack));
      page.on(
        "console",
        (message) => message.text().includes("Content Security Policy") && faults.push(message.text()),
      );
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

/** The paths of files of a real city. Without the data the test is skipped, unless CI=true. */
export function real(folder, names = /./) {
  expect(fs.existsSync(DATA) || process.env.CI !== "true", "NEXTLINE_DATA must name the real cities").toBe(true);
  test.skip(!fs.existsSync(DATA), "no real cities; set NEXTLINE_DATA");
  const files = fs.readdirSync(path.join(DATA, folder)).filter((name) => names.test(name));
  return files.map((name) => path.join(DATA, folder, name));
}

export const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const map = (page) => page.getByRole("img", { name: /^Map/ });
/** A station's name as it shows on the map. The hidden titles of other stations do not count. */
export const label = (page, name) => map(page).locator("text", { hasText: name });
export const lead = (page) => page.locator(".answer .lead");
export const keyFigure = (page, name) =>
  page.locator(".key-figures div", { has: page.getByText(name, { exact: true }) }).locator("dd");
export const unfold = (page, title) => page.locator("summary", { hasText: title }).click();
export const settled = (page) => expect(button(page, "Download report")).toBeEnabled();
export const saved = (page) => expect(page.getByText("Your work is saved")).toBeVisible();
export const isCached = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);
export const cityPicker = (page) => page.locator("select.city");

export async function open(page, address, files) {
  await page.goto(address);
  if (files) await page.getByLabel("Add files").setInputFiles(files);
  await settled(page);
}

/** Opens the page afresh, which going to an address that differs only in its fragment does not. */
export async function visit(page, address) {
  await page.goto("about:blank");
  await open(page, address);
}

/** Adds files, and waits until they have been read. */
export async function add(page, files) {
  await page.getByLabel("Add files").setInputFiles(files);
  await expect(page.locator(".reading")).toHaveCount(0);
}

export async function copyLink(page) {
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await button(page, "Copy link").click();
  await expect(page.getByText("Copied")).toBeVisible();
  return page.evaluate(() => navigator.clipboard.readText());
}

/** The ids of the line on the map. */
export const proposal = (page) => map(page).locator("[data-proposal]").getAttribute("data-proposal");
export const expectProposal = (page, ids) =>
  expect(map(page).locator("[data-proposal]")).toHaveAttribute("data-proposal", ids);

/** Clicks a button, and gives the file that it downloads. */
export async function download(page, name) {
  const [started] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return file(started.suggestedFilename(), fs.readFileSync(await started.path()));
}

export const report = async (page) => JSON.parse((await download(page, "Download report")).buffer);

export function commandLine(...words) {
  const program = process.env.NEXTLINE_PROGRAM ?? "target/release/nextline";
  return JSON.parse(execFileSync(program, [...words, "--json"], { stdio: ["ignore", "pipe", "ignore"] }));
}

/** Puts records in the page's storage, as a release that stored them would have. */
export function store(page, records) {
  return page.evaluate(async ({ work, city }) => {
    const request = indexedDB.open("nextline");
    await new Promise((resolve) => (request.onsuccess = resolve));
    const transaction = request.result.transaction("saved", "readwrite");
    transaction.objectStore("saved").put(work, "/some/sub-path/work");
    if (city) transaction.objectStore("saved").put(new Blob([city]), "/some/sub-path/city");
    await new Promise((resolve) => (transaction.oncomplete = resolve));
  }, records);
}

/** What the page's storage holds: the work, and the keys of all its entries. */
export function stored(page) {
  return page.evaluate(async () => {
    const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const entries = (await result(indexedDB.open("nextline"))).transaction("saved").objectStore("saved");
    const [work, keys] = await Promise.all([entries.get("/some/sub-path/work"), entries.getAllKeys()].map(result));
    return { work, keys };
  });
}

/** Draws a line through the stations with these names. */
export async function draw(page, ...names) {
  await button(page, "Draw a line").click();
  for (const label of names) await page.getByLabel("Add a station").selectOption({ label });
  await settled(page);
}

/** Where stations of the invented town are on screen. The ends of the proposal fix the scale. */
export async function stationPoints(page) {
  const { features } = JSON.parse(fs.readFileSync(TOWN[0], "utf8"));
  const points = features.filter((feature) => feature.geometry.type === "Point");
  const positions = Object.fromEntries(points.map((point) => [point.properties.id, point.geometry.coordinates]));
  const ids = (await proposal(page)).split(",");
  const stops = await map(page)
    .locator("[data-proposal] circle")
    .evaluateAll((circles) =>
      circles
        .map((circle) => circle.getBoundingClientRect())
        .map((box) => [box.x + box.width / 2, box.y + box.height / 2]),
    );
  const [first, last] = [positions[ids[0]], positions[ids.at(-1)]];
  const squeeze = Math.cos((52.04 * Math.PI) / 180);
  const scale = (stops.at(-1)[0] - stops[0][0]) / (last[0] - first[0]);
  const place = ([lon, lat]) => [
    stops[0][0] + (lon - first[0]) * scale,
    stops[0][1] - ((lat - first[1]) * scale) / squeeze,
  ];
  return Object.fromEntries(Object.entries(positions).map(([id, position]) => [id, place(position)]));
}
