// The service worker: offline use, new releases, and hosts that give a release in part or changed.
import { execFileSync } from "node:child_process";
import fs from "node:fs";

import { listRelease } from "../../scripts/list-release.js";
import { serve } from "../../scripts/serve.js";
import { proxy } from "./proxy.js";
import { button, download, expect, isCached, map, open, report, SITE, test, TOWN, visit } from "./site.js";

const QUICK = "#preset=paper-1";
const PAGE = /\/(index\.html)?$/;

const releasesKept = async (page) =>
  (await page.evaluate(() => caches.keys())).filter((name) => !name.endsWith("tabs")).length;
const update = (page) => page.evaluate(async () => (await navigator.serviceWorker.ready).update().then(() => {}));
/** Goes to an address of the site that does not start the page. */
const arrive = (page, host) => page.goto(`${host.url}icon.svg`);
const edit = (file, change) => fs.writeFileSync(file, change(fs.readFileSync(file, "utf8")));

/** Copies the site to a folder, as a release whose page and `edition.txt` say which it is. */
function publish(folder, edition) {
  fs.cpSync(SITE, folder, { recursive: true });
  fs.writeFileSync(`${folder}/edition.txt`, `the ${edition} edition`);
  edit(`${folder}/index.html`, (page) => page.replace("<title>", `<meta name="edition" content="${edition}"><title>`));
  listRelease(folder);
}

async function expectEdition(page, edition) {
  await expect(page.locator("meta[name=edition]")).toHaveAttribute("content", edition);
  expect(await page.evaluate(async () => (await fetch("./edition.txt")).text())).toBe(`the ${edition} edition`);
}

async function expectOffline(page, host, edition) {
  host.close();
  await visit(page, host.url + QUICK);
  await expectEdition(page, edition);
}

/** Has the browser install the host's release, and gives the state in which its worker ends. */
function install(page) {
  return page.evaluate(async () => {
    const registration = await navigator.serviceWorker.register("./offline.js");
    const worker = registration.installing ?? (await registration.update()).installing;
    while (!["activated", "redundant"].includes(worker.state))
      await new Promise((resolve) => (worker.onstatechange = resolve));
    return worker.state;
  });
}

test("it works offline, and a new release with a host's own city replaces the old without losing work", async ({
  page,
}, { outputDir }) => {
  fs.cpSync(SITE, outputDir, { recursive: true });
  let host = await serve(outputDir, "/plans/");
  await open(page, `${host.url}#max-length=9`, TOWN);
  await isCached(page);
  await expect(page.getByText("Your work is saved")).toBeVisible();
  host.close();
  await open(page, host.url);
  await expect(map(page)).toHaveAccessibleName(/Marrow Bay/);
  expect((await download(page, "Export GTFS")).name).toBe("gtfs.zip");

  const env = { ...process.env, TRUNK_STAGING_DIR: outputDir, NEXTLINE_EXAMPLES: "tests/fixtures" };
  execFileSync("node", ["scripts/finish-site.js"], { env });
  host = await serve(outputDir, "/plans/", Number(new URL(host.url).port));
  await update(page);
  await button(page, "Reload").click();
  await expect(page.locator("option[value=marrow-bay]")).toHaveText("Marrow Bay");
  await expect(page.getByLabel("Maximum length")).toHaveValue("9");
  await page.evaluate(() => (location.hash = "example=marrow-bay"));
  await expect(page.locator("select.city")).toHaveValue("marrow-bay");
  expect((await report(page)).city.demand).toBe("observed");
  await expect.poll(() => releasesKept(page)).toBe(1);
  host.close();
});

test("a tab on the old release starts its workers and opens its examples after a new one is out", async ({
  page,
  context,
}, { outputDir }) => {
  fs.cpSync(SITE, outputDir, { recursive: true });
  const host = await serve(outputDir, "/plans/");
  await open(page, host.url, TOWN);
  await isCached(page);
  // Nothing of this release would work in the old tab.
  for (const name of ["reader_bg.wasm", "planner_bg.wasm", "examples/berlin.city"])
    fs.writeFileSync(`${outputDir}/${name}`, "other");
  listRelease(outputDir);
  await update(page);
  await expect(button(page, "Reload")).toBeVisible();
  const other = await context.newPage();
  await other.goto(host.url);
  expect(await other.evaluate(async () => (await fetch("./examples/berlin.city")).text())).toBe("other");
  await other.close();

  await page.locator("select.city").selectOption("berlin");
  await expect(map(page)).toHaveAccessibleName(/Berlin U-Bahn, with/);
  const hasStarted = () =>
    new Promise((resolve) =>
      Object.assign(new Worker("./worker.js", { name: "reader" }), {
        onmessage: () => resolve(true),
        onerror: () => resolve(false),
      }),
    );
  expect(await page.evaluate(hasStarted)).toBe(true);
  expect(await releasesKept(page)).toBe(2);
  host.close();
});

/** What a visitor may find while the second edition is uploaded. Each takes the folder, and the page of the first. */
const HALF_UPLOADED = {
  "a file of the release before": (folder) => fs.writeFileSync(`${folder}/edition.txt`, "the first edition"),
  "a file cut short": (folder) => fs.truncateSync(`${folder}/examples/berlin-rail.city`, 1000),
  "a missing file": (folder) => fs.rmSync(`${folder}/edition.txt`),
  "the page of the release before": (folder, oldPage) => fs.writeFileSync(`${folder}/index.html`, oldPage),
  "a page cut short": (folder) => edit(`${folder}/index.html`, (page) => page.slice(0, page.indexOf("</aside>"))),
};

for (const [fault, spoil] of Object.entries(HALF_UPLOADED)) {
  test(`an upgrade with ${fault} is not kept, and a later visit gets it whole`, async ({ page }, { outputDir }) => {
    publish(outputDir, "first");
    const [host, oldPage] = [await serve(outputDir, "/plans/"), fs.readFileSync(`${outputDir}/index.html`)];
    await visit(page, host.url + QUICK);
    await isCached(page);
    publish(outputDir, "second");
    const worker = fs.readFileSync(`${outputDir}/offline.js`, "utf8");
    spoil(outputDir, oldPage);
    expect(await install(page)).toBe("redundant");
    expect(await releasesKept(page)).toBe(1);
    await expect(button(page, "Reload")).toBeHidden();
    await expectEdition(page, "first");

    publish(outputDir, "second");
    expect(fs.readFileSync(`${outputDir}/offline.js`, "utf8")).toBe(worker);
    await visit(page, host.url + QUICK);
    await expect(button(page, "Reload")).toBeVisible();
    await expectOffline(page, host, "second");
  });
}

test("a first visit keeps nothing of a half-uploaded release, and the next gets it whole", async ({ page }, {
  outputDir,
}) => {
  publish(outputDir, "second");
  HALF_UPLOADED["a file of the release before"](outputDir);
  const host = await serve(outputDir, "/plans/");
  await arrive(page, host);
  const said = [];
  page.context().on("console", (message) => said.push(message.text()));
  expect(await install(page)).toBe("redundant");
  expect(await page.evaluate(() => caches.keys())).toEqual([]);
  await expect.poll(() => said.join()).toContain("./edition.txt is missing, or is not of release");

  publish(outputDir, "second");
  await visit(page, host.url + QUICK);
  await isCached(page);
  await expectOffline(page, host, "second");
});

test("a page that cannot start from the browser's own stale copies starts at the next visit", async ({ page }, {
  outputDir,
}) => {
  publish(outputDir, "first");
  fs.truncateSync(`${outputDir}/app_bg.wasm`, 1000);
  const host = await proxy(await serve(outputDir, "/plans/"), async (address) => {
    const response = await fetch(address);
    const headers = { ...Object.fromEntries(response.headers), "cache-control": "max-age=31536000" };
    return new Response(response.body, { status: response.status, headers });
  });
  await arrive(page, host);
  await page.evaluate(async () => void (await (await fetch("./app_bg.wasm")).blob()));

  publish(outputDir, "first");
  await page.goto(host.url + QUICK);
  await expect(page.getByText("Nextline could not start")).toBeVisible();
  await isCached(page);
  await expectOffline(page, host, "first");
});

test("a release that does not fit in the browser's storage leaves nothing there", async ({ page, context }, {
  outputDir,
}) => {
  publish(outputDir, "first");
  const host = await serve(outputDir, "/plans/");
  await arrive(page, host);
  const tools = await context.newCDPSession(page);
  await tools.send("Storage.overrideQuotaForOrigin", { origin: new URL(host.url).origin, quotaSize: 500_000 });
  expect(await install(page)).toBe("redundant");
  expect(await page.evaluate(() => caches.keys())).toEqual([]);
  host.close();
});

test("a host that gives the page in place of a missing file has no release kept", async ({ page }, { outputDir }) => {
  publish(outputDir, "first");
  fs.rmSync(`${outputDir}/examples/berlin-rail.city`);
  const host = await proxy(await serve(outputDir, "/plans/"), async (address) => {
    const response = await fetch(address);
    return response.ok ? response : fetch(new URL("/plans/", address));
  });
  await arrive(page, host);
  expect(await install(page)).toBe("redundant");
  host.close();
});

test("a CDN's stale copies are passed over", async ({ page }, { outputDir }) => {
  publish(outputDir, "first");
  const copies = new Map();
  const host = await proxy(await serve(outputDir, "/plans/"), async (address) => {
    if (!copies.has(address.href) || address.href.endsWith("offline.js"))
      copies.set(address.href, await fetch(address));
    return copies.get(address.href).clone();
  });
  await visit(page, host.url + QUICK);
  await isCached(page);
  // This try leaves the CDN with a wrong copy at every address that was asked for.
  publish(outputDir, "second");
  HALF_UPLOADED["a file of the release before"](outputDir);
  expect(await install(page)).toBe("redundant");
  publish(outputDir, "second");
  expect(await install(page)).toBe("activated");
  await expectOffline(page, host, "second");
});

test("a host may redirect the page and rewrite it", async ({ page }, { outputDir }) => {
  publish(outputDir, "first");
  const host = await proxy(await serve(outputDir, "/plans/"), async (address) => {
    if (address.pathname.endsWith("index.html")) return new Response("", { status: 308, headers: { location: "./" } });
    const response = await fetch(address);
    if (!PAGE.test(address.pathname)) return response;
    return new Response(`${(await response.text()).replace(/<!--.*?-->/gs, "")}<p hidden>Our host</p>`, response);
  });
  await visit(page, host.url + QUICK);
  await isCached(page);
  await expectOffline(page, host, "first");
  await open(page, `${host.url}index.html${QUICK}`);
  await expect(page.getByText("Our host")).toBeAttached();
});
