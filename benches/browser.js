// The benchmarks in Chromium. `node benches/browser.js [NAME...]` runs those named, or all; scripts/bench sets it up.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";

import { report, SITE as site } from "../tests/browser/site.js";
import { generatedNetwork, writeDemand } from "./cities.js";
import { DATA, filesIn, ms, row, scratch, SEEDS } from "./common.js";
import { onPage, quantile, timeFiles, timeResult } from "./stopwatch.js";
import { seeds, zones } from "./zones.js";

/**
 * The median of some runs. Each has a seed of its own, so that nothing is kept from the one before.
 * @param {import("./stopwatch.js").Page} page @param {string} link @param {number} runs
 */
async function medianTime(page, link, runs) {
  const times = [];
  for (let run = 0; run < runs; run++) times.push(await timeResult(page, { link: `${link}&seed=${run + 2}` }));
  return quantile(times, 0.5);
}

/** On Linux, pages that processes share count once among them. Elsewhere they count for each. @param {number} id */
function residentKb(id) {
  const rollup = `/proc/${id}/smaps_rollup`;
  if (os.platform() !== "linux") return Number(execFileSync("ps", ["-o", "rss=", "-p", String(id)]));
  return fs.existsSync(rollup) ? Number(/^Pss:\s*(\d+)/m.exec(fs.readFileSync(rollup, "utf8"))?.[1] ?? 0) : 0;
}

/** @type {Record<string, () => Promise<unknown>>} */
const BENCHMARKS = {
  async greedy() {
    const presets = [1, 2, 3, 4, 5].map((number) => `paper-${number}`);
    for (const [city, links] of Object.entries({
      washington: [...presets, "paper-1&target=none"],
      london: ["paper-1"],
    })) {
      await onPage({ site, files: filesIn(`clean/${city}`) }, async (page) => {
        for (const link of links) row(city, link, ms(await medianTime(page, `preset=${link}`, 5)));
      });
    }
  },

  async search() {
    row(
      "city",
      "objective",
      "circuity",
      "greedy",
      "search, best",
      "of best known: 9 seeds in 10",
      "best",
      "time: 9 in 10",
    );
    for (const { city, parameters, gain } of JSON.parse(fs.readFileSync(`${DATA}/expected.json`, "utf8")).best_known) {
      await onPage({ site, files: filesIn(`clean/${city}`) }, async (page) => {
        const [times, gains] = /** @type {number[][]} */ ([[], []]);
        let greedy = NaN;
        for (let seed = 1; seed <= SEEDS; seed++) {
          times.push(await timeResult(page, { link: String(new URLSearchParams({ ...parameters, seed })) }));
          const proposals = /** @type {{found_by: string[], gain: number}[]} */ ((await report(page)).proposals);
          gains.push(proposals[0].gain);
          greedy = proposals.find((line) => line.found_by.includes("greedy"))?.gain ?? NaN;
        }
        const shares = [0.11, 1].map((share) => `${((100 * quantile(gains, share)) / gain).toFixed(2)} %`);
        row(
          city,
          parameters.objective,
          parameters["max-circuity"],
          greedy.toPrecision(5),
          quantile(gains, 1).toPrecision(5),
          ...shares,
          ms(quantile(times, 0.9)),
        );
      });
    }
  },

  models: () =>
    onPage({ site, files: filesIn("clean/london") }, async (page) => {
      // In turns, so that the machine's other work weighs on both alike.
      const runs = [];
      for (let seed = 2; seed <= 6; seed++) {
        const simple = await timeResult(page, { link: `model=simple&seed=${seed}` });
        runs.push({ simple, realistic: await timeResult(page, { link: `model=realistic&seed=${seed}` }) });
      }
      const median = (/** @type {number[]} */ values) => quantile(values, 0.5);
      row("London, simple", ms(median(runs.map((run) => run.simple))));
      row("London, realistic", ms(median(runs.map((run) => run.realistic))));
      row("realistic against simple", `${median(runs.map((run) => run.realistic / run.simple)).toFixed(2)} times`);
    }),

  async speedups() {
    const files = filesIn("clean/london");
    const rivals = {
      "two workers against one": { site, workers: 1 },
      "SIMD against scalar": { site: process.env.NEXTLINE_SCALAR_SITE, workers: 2 },
    };
    for (const [name, { site: rivalSite, workers }] of Object.entries(rivals)) {
      if (!rivalSite) continue;
      await onPage({ site, files }, (page) =>
        onPage({ site: rivalSite, files, workers }, async (rival) => {
          for (const objective of ["time-saved", "efficiency"]) {
            // In turns, so that the machine's other work weighs on both alike.
            const ratios = /** @type {number[]} */ ([]);
            for (let seed = 2; seed <= 6; seed++) {
              const link = `objective=${objective}&seed=${seed}`;
              ratios.push((await timeResult(rival, { link })) / (await timeResult(page, { link })));
            }
            const [least, median, most] = [0.1, 0.5, 1].map((share) => quantile(ratios, share).toFixed(2));
            row(name, objective, `${median} times`, `${least} to ${most}`);
          }
        }),
      );
    }
  },

  async reading() {
    const cities = {
      "Washington, workbook": filesIn("raw/washington", /geojson|xlsx/),
      "Washington, CSV": filesIn("raw/washington", /geojson|csv/),
      ...Object.fromEntries(["bengaluru", "london", "bart"].map((city) => [city, filesIn(`raw/${city}`)])),
      berlin: filesIn("raw/networks-only", /berlin/),
      kyiv: filesIn("raw/networks-only", /kyiv/),
    };
    for (const [city, files] of Object.entries(cities))
      row(city, ms(await onPage({ site }, (page) => timeFiles(page, files))));
    const files = [`${scratch}/network.geojson`, `${scratch}/demand.csv`];
    fs.writeFileSync(files[0], generatedNetwork(300));
    for (const rows of [1e6, 1e7]) {
      writeDemand(files[1], rows);
      row(`${rows} rows of demand`, ms(await onPage({ site }, (page) => timeFiles(page, files))));
    }
  },

  map: () =>
    onPage({ site, files: filesIn("clean/london") }, async (page) => {
      await timeResult(page, { link: "effort=quick" });
      await page.getByRole("button", { name: "Fit" }).click();
      const frames = await page.evaluateHandle(() => {
        const times = /** @type {number[]} */ ([]);
        requestAnimationFrame(function tick(time) {
          times.push(time);
          requestAnimationFrame(tick);
        });
        return times;
      });
      for (const way of [-1, -1, -1, 1, 1, 1]) {
        await page.mouse.move(930, 450);
        for (let step = 0; step < 12; step++) await page.mouse.wheel(0, way * 30);
        await page.mouse.down();
        await page.mouse.move(930 + way * 250, 550, { steps: 40 });
        await page.mouse.up();
        await page.waitForTimeout(150);
      }
      const gaps = await frames.evaluate((times) => times.slice(1).map((time, at) => time - times[at]));
      row(
        "London, panning and zooming",
        `${((100 * gaps.filter((gap) => gap < 33).length) / gaps.length).toFixed(1)} % of ${gaps.length} frames under 33 ms`,
      );
      await page.getByRole("button", { name: "Edit", exact: true }).click();
      await page.waitForTimeout(500);
      const times = [];
      for (let stop = 1; stop <= 9; stop++) times.push(await timeResult(page, { stop }));
      row("London, from an edit to its scores", ms(quantile(times, 0.5)));
    }),

  large: () =>
    onPage({ site }, async (page) => {
      fs.writeFileSync(`${scratch}/large.geojson`, generatedNetwork(2700));
      const browser = await page.context().browser()?.newBrowserCDPSession();
      const processes = (await browser?.send("SystemInfo.getProcessInfo"))?.processInfo ?? [];
      const resident = () => processes.reduce((kb, { id }) => kb + residentKb(id), 0);
      await timeResult(page, { link: "seed=2" });
      const samples = [resident()];
      const sampling = setInterval(() => samples.push(resident()), 250);
      const stalls = await page.evaluateHandle(() => {
        const durations = [0];
        new PerformanceObserver((tasks) => durations.push(...tasks.getEntries().map((task) => task.duration))).observe({
          type: "longtask",
        });
        return durations;
      });
      const start = performance.now();
      await timeFiles(page, [`${scratch}/large.geojson`]);
      await page.locator("[data-proposal^=s]").waitFor();
      row("2,700 stations: from the file to a first line", ms(performance.now() - start));
      await page.locator(".lead").waitFor();
      clearInterval(sampling);
      row("to the final result", ms(performance.now() - start));
      row(
        "peak memory of the whole browser",
        `${((Math.max(...samples) * 1024) / 1e9).toFixed(2)} GB`,
        `${((samples[0] * 1024) / 1e9).toFixed(2)} GB before`,
      );
      row("the page's longest stall", ms(await stalls.evaluate((durations) => Math.max(...durations))));
    }),

  zones,
  seeds,
};

console.log(`${os.cpus()[0].model}, ${os.availableParallelism()} cores`);
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS)) {
    if (!(name in BENCHMARKS))
      throw new Error(`There is no benchmark ${name}. Give any of: ${Object.keys(BENCHMARKS).join(" ")}`);
    console.log(`\n## ${name}`);
    await BENCHMARKS[name]();
  }
} finally {
  fs.rmSync(scratch, { recursive: true });
}
