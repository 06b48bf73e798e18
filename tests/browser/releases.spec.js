// What users stored with each release, and its links, must give that release's answers. Never change the fixtures.
import fs from "node:fs";

import { serve } from "../../scripts/serve.js";
import { fixture, kept, restoreStorage } from "./recorded.js";
import {
  add,
  button,
  cityPicker,
  copyLink,
  expect,
  expectProposal,
  open,
  report,
  saved,
  SITE,
  test,
  unfold,
  visit,
} from "./site.js";

/**
 * The cities in each release's saved work, by the names of their reports. The first is the one that was open last, and
 * `option` picks any other from the list. Release 1's links did not carry the work, so `pins` and `buttons` show it.
 */
const RELEASES = {
  "release-1": {
    own: {
      project: "project.nextline.json",
      pins: ["A Mill Street – College"],
      buttons: ["Take back Built line", "Remove Marina", "Remove Farm"],
    },
    berlin: { option: "berlin" },
  },
  "release-2": {
    fetched: {},
    timetable: { option: { label: "Timed Town" }, project: "timetable.nextline.json" },
    estimate: { option: { label: "Guessed Town" }, project: "estimate.nextline.json" },
    zones: { option: { label: "Peopled Town" }, project: "zones.nextline.json" },
    "zones-estimate": { option: { label: "Guessed Peopled Town" }, project: "zones-estimate.nextline.json" },
    "berlin-rail": { option: "berlin-rail" },
    berlin: { option: "berlin" },
    copy: { option: { label: "Berlin U-Bahn (from a link)" } },
  },
};

/** The keys of a link that hold the work, and how the files were read. A report shows them only in part. */
const WORK = "built planned closed site-name pin read where match join split cut drop drop-line accept".split(" ");

const aboutFiles = (page) => page.getByRole("alert").filter({ hasText: /sender's files|another city/ });

function workIn(link) {
  const parts = new URLSearchParams(link.split("#")[1]);
  return Object.fromEntries(WORK.map((key) => [key, parts.getAll(key)]));
}

/** The city before may still be on screen, so this asks until the report is the expected one. */
function expectReport(page, expected, name) {
  return expect.poll(() => report(page), name).toMatchObject(expected);
}

async function expectWhole(page, release, name) {
  const { reports, links } = fixture(release, "browser.json");
  const { pins = [], buttons = [] } = RELEASES[release][name];
  await expectReport(page, kept(reports[name]), name);
  for (const name of pins) await expect(page.getByRole("button", { name })).toBeVisible();
  for (const name of buttons) await expect(button(page, name)).toBeVisible();
  if (links) expect(workIn(await copyLink(page)), name).toEqual(workIn(links[name].link));
}

for (const [release, cities] of Object.entries(RELEASES)) {
  test.describe(release, () => {
    test("the browser's saved work opens whole, and still does once it is saved again", async ({ page, site }) => {
      test.slow();
      const [last, ...others] = Object.keys(cities);
      await restoreStorage(page, site, release);
      for (const step of ["as that release stored it", "as this release stores it"]) {
        await test.step(step, async () => {
          await open(page, site);
          await expectWhole(page, release, last);
          await unfold(page, "More parameters");
          await expect(page.getByRole("option", { name: "Short", exact: true })).toHaveCount(1);
          const lastOption = await cityPicker(page).inputValue();
          for (const name of [...others, last]) {
            await cityPicker(page).selectOption(cities[name].option ?? lastOption);
            await expectWhole(page, release, name);
          }
          await saved(page);
        });
      }
    });

    for (const [name, { project }] of Object.entries(cities).filter(([, city]) => city.project)) {
      test(`${project} opens whole`, async ({ page, site }) => {
        await open(page, site, `tests/fixtures/${release}/${project}`);
        await expectWhole(page, release, name);
      });
    }

    test("a link gives its recorded answer", async ({ page, site }) => {
      const answers = fixture(release, "answers.json");
      const { command, stdout } = answers.find(({ command }) => command.startsWith("plan --link https"));
      await open(page, site + /#\S+/.exec(command)[0]);
      expect(await report(page)).toMatchObject(kept(stdout));
    });
  });
}

test.describe("release-2, in the links that its page made", () => {
  const release = "release-2";
  const { reports, links } = fixture(release, "browser.json");
  const { fetched, ...others } = links;
  const added = Object.entries(others).filter(([, { files }]) => files.length > 0);

  for (const [name, { link }] of Object.entries(others).filter(([, { files }]) => files.length === 0)) {
    test(`the link to ${name} opens whole`, async ({ page, site }) => {
      await open(page, site + link);
      await expectWhole(page, release, name);
    });
  }

  for (const [name, { link, files }] of added) {
    test(`the link to ${name} takes its files without a warning, and finds them at the next visit`, async ({
      page,
      site,
    }) => {
      await open(page, site + link);
      await expect(aboutFiles(page)).toHaveCount(1);
      await add(page, files);
      await expectWhole(page, release, name);
      expect(await aboutFiles(page).count()).toBe(0);

      await cityPicker(page).selectOption("berlin");
      await expectReport(page, { city: { stations: 170 } });
      await saved(page);
      await visit(page, site + link);
      await expectWhole(page, release, name);
      expect(await aboutFiles(page).count()).toBe(0);
    });
  }

  for (const [name, { link }] of [...added, ["fetched", fetched]]) {
    test(`the link to ${name} finds its city in the saved work`, async ({ page, site }) => {
      await restoreStorage(page, site, release);
      await open(page, site + link);
      await expectWhole(page, release, name);
      expect(await aboutFiles(page).count()).toBe(0);
    });
  }

  test("a saved city's files are read again as they were, when one is added", async ({ page, site }) => {
    await restoreStorage(page, site, release);
    await open(page, site + links.timetable.link);
    await add(page, `tests/fixtures/${release}/input/people.csv`);
    // The page may first offer the files for review.
    await expect(async () => {
      if (await button(page, "Find line").isVisible()) await button(page, "Find line").click();
      await expect(page).toHaveURL(/file=people.csv/, { timeout: 2000 });
    }).toPass();
    const { stations, route_km, trips } = reports.timetable.city;
    await expectReport(page, { city: kept({ stations, route_km, trips, zones: reports.zones.city.zones }) });
    expect(workIn(await copyLink(page))).toEqual(workIn(links.timetable.link));
    expect(await copyLink(page)).toContain("file=stop_times.txt");
  });

  test("a link warns of files that give another city", async ({ page, site }) => {
    await open(page, site + links.estimate.link.replace(/city=\w+/, "city=00000000"));
    await add(page, links.estimate.files);
    await expectWhole(page, release, "estimate");
    await expect(aboutFiles(page)).toHaveCount(1);
  });

  test("a link fetches the files that it names by their addresses", async ({ page }, { outputDir }) => {
    fs.cpSync(SITE, outputDir, { recursive: true });
    fs.cpSync(`tests/fixtures/${release}/input`, `${outputDir}/input`, { recursive: true });
    const host = await serve(outputDir);
    await page.goto(host.url + fetched.link);
    await expectWhole(page, release, "fetched");
    expect(await aboutFiles(page).count()).toBe(0);
    host.close();
  });

  test("a link shows the line that was selected", async ({ page, site }) => {
    await open(page, `${site}${links.timetable.link}&show=heath,abbey,quay`);
    await add(page, links.timetable.files);
    await expectProposal(page, "heath,abbey,quay");
  });
});
