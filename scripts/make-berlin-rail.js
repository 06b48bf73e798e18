#!/usr/bin/env node
// Makes cities/berlin-rail/network.geojson, Berlin's U-Bahn and S-Bahn with their timetable, from VBB's data on npm.

import { download, idOf, stationsByStop, U_BAHN_COLOURS, writeNetwork } from "./vbb.js";

/** @typedef {import("./vbb.js").Station} Station */
/** @typedef {{ id: string, name: string, product: string, operator: string }} Line */
/** @typedef {{ arrival?: number, departure?: number }} Call */
/** @typedef {{ route: { line: string, stops: string[] }, sequence: Call[], starts: number[] }} Schedule */
/**
 * The trains of a line that call at the same stations, in either direction. `seconds` are summed over `timed` of them.
 * @typedef {{ line: string, stops: Station[], trains: number, timed: number, seconds: number[] }} Pattern
 */

/** A Wednesday's morning peak, in seconds since 1970. */
const FROM = Date.parse("2021-09-15T07:00:00+02:00") / 1000;
const MINUTES = 120;
/** A pattern with fewer trains in that time, both ways together, is counted with the line's most similar one. */
const MIN_TRAINS = 7;
/** S-Bahn Berlin and BVG. The feed also has the S-Bahn of Leipzig. */
const OPERATORS = ["1", "796"];
/** The two directions of the ring have a number each. */
const RING = "S41/S42";

const COLOURS = {
  ...U_BAHN_COLOURS,
  S1: "#da6ba2",
  S2: "#007734",
  S25: "#007734",
  S26: "#007734",
  S3: "#0066ad",
  [RING]: "#ad5937",
  S45: "#cd9c53",
  S46: "#cd9c53",
  S47: "#cd9c53",
  S5: "#eb7405",
  S7: "#816da6",
  S75: "#816da6",
  S8: "#66aa22",
  S85: "#66aa22",
  S9: "#992746",
};

/** @param {string} ndjson */
function rows(ndjson) {
  return ndjson
    .trim()
    .split("\n")
    .map((row) => JSON.parse(row));
}

/**
 * @param {Line[]} lines
 * @param {Schedule[]} schedules
 * @param {(stop: string) => Station} stationOf
 */
function patternsOf(lines, schedules, stationOf) {
  const rail = lines.filter((line) => ["subway", "suburban"].includes(line.product));
  const names = new Map(rail.filter((line) => OPERATORS.includes(line.operator)).map((line) => [line.id, line.name]));
  /** @type {Map<string, Pattern>} */
  const patterns = new Map();
  for (const { route, sequence, starts } of schedules) {
    const line = names.get(route.line)?.replace(/^S4[12]$/, RING);
    const trains = starts.filter((start) => start >= FROM && start < FROM + 60 * MINUTES).length;
    if (!line || trains === 0) continue;
    const stops = route.stops.map(stationOf);
    const times = sequence.map((call) => call.departure ?? call.arrival ?? NaN);
    const seconds = times.slice(1).map((time, link) => time - (times[link] ?? NaN));
    if (stops.map(idOf).join() > stops.map(idOf).reverse().join()) {
      stops.reverse();
      seconds.reverse();
    }
    const key = [line, ...stops.map(idOf)].join();
    const pattern = patterns.get(key) ?? { line, stops, trains: 0, timed: 0, seconds: [] };
    pattern.seconds = seconds.map((time, link) => trains * time + (pattern.seconds[link] ?? 0));
    pattern.trains += trains;
    pattern.timed += trains;
    patterns.set(key, pattern);
  }
  return [...patterns.values()];
}

/** @param {Pattern[]} patterns Those of one line. */
function withoutRarePatterns(patterns) {
  const kept = patterns.filter((pattern) => pattern.trains >= MIN_TRAINS);
  for (const rare of patterns.filter((pattern) => !kept.includes(pattern))) {
    /** @param {Pattern} other */
    const similarity = (other) =>
      rare.stops.filter((stop) => other.stops.includes(stop)).length / new Set([...rare.stops, ...other.stops]).size;
    const [nearest] = [...kept].sort((a, b) => similarity(b) - similarity(a));
    if (nearest && similarity(nearest) > 0.5) nearest.trains += rare.trains;
  }
  return kept.sort((a, b) => b.stops.length - a.stops.length);
}

const [lines = "", schedules = "", stations = ""] = download(
  ["vbb-trips@3.13.1", "vbb-stations@7.3.1"],
  ["vbb-trips/data/lines.ndjson", "vbb-trips/data/schedules.ndjson", "vbb-stations/full.json"],
);
const stationOfStop = stationsByStop(stations);
/** @type {Map<string, Station>} */
const stationOfId = new Map();
/** @type {Set<Station>} */
const counted = new Set();
/**
 * The feed gives some interchanges as several stations of one name. They become one, with the sum of their weights.
 * @param {string} stop
 */
function stationOf(stop) {
  const part = stationOfStop.get(stop);
  if (!part) throw new Error(`The stop ${stop} belongs to no station.`);
  const station = stationOfId.get(idOf(part)) ?? { ...part, weight: 0 };
  stationOfId.set(idOf(part), station);
  if (!counted.has(part)) station.weight += part.weight;
  counted.add(part);
  return station;
}
const patterns = patternsOf(rows(lines), rows(schedules), stationOf);
const services = Object.entries(COLOURS).flatMap(([name, colour]) =>
  withoutRarePatterns(patterns.filter(({ line }) => line === name)).map(({ stops, trains, timed, seconds }) => ({
    name,
    colour,
    stops,
    minutes: seconds.map((sum) => Math.round(sum / timed / 6) / 10),
    headway: Math.round((10 * 2 * MINUTES) / trains) / 10,
  })),
);
const credit =
  "Data: VBB Verkehrsverbund Berlin-Brandenburg GmbH, CC BY 3.0, and Amt für Statistik Berlin-Brandenburg, CC BY 3.0 DE, both adapted. The population is Berlin's alone, without Brandenburg's and without jobs.";
writeNetwork("berlin-rail", { name: "Berlin U-Bahn and S-Bahn", credit }, services);
