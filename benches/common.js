// Where the benchmarks find their files, and how they print.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const DATA = process.env.NEXTLINE_DATA ?? "../shared/data";
export const SEEDS = Number(process.env.SEEDS ?? 10);
export const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "nextline-bench-"));

/** @param {string} folder */
export const filesIn = (folder, names = /./) =>
  fs
    .readdirSync(`${DATA}/${folder}`)
    .filter((name) => names.test(name))
    .map((name) => `${DATA}/${folder}/${name}`);
/** @param {number} value */
export const ms = (value) => (value < 1000 ? `${value.toFixed(0)} ms` : `${(value / 1000).toFixed(2)} s`);
/** @param {...(string | number)} cells */
export const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
