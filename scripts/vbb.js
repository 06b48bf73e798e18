// What the two Berlin examples share: VBB's data as packaged on npm, its stations' names, and the clean form.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** @typedef {{ latitude: number, longitude: number }} Location */
/** @typedef {{ id: string, name: string, location: Location, weight: number, stops?: { id: string }[] }} Station */
/** @typedef {{ name: string, colour: string, stops: Station[], minutes?: number[], headway?: number }} Service */

/** The colours of the operator's map, which the packages do not hold. */
export const U_BAHN_COLOURS = {
  U1: "#7dad4c",
  U2: "#da421e",
  U3: "#16683d",
  U4: "#f0d722",
  U5: "#7e5330",
  U6: "#8c6dab",
  U7: "#528dba",
  U8: "#224f86",
  U9: "#f3791d",
};

/**
 * Installs packages for a moment, and gives the text of some of their files.
 * @param {string[]} packages
 * @param {string[]} files
 */
export function download(packages, files) {
  const folder = mkdtempSync(join(tmpdir(), "nextline-berlin-"));
  try {
    execFileSync("npm", ["install", "--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund", ...packages], {
      stdio: "inherit",
    });
    return files.map((file) => readFileSync(join(folder, "node_modules", file), "utf8"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * Every platform belongs to a station, which is how the parts of an interchange become one.
 * @param {string} json The text of `full.json` in `vbb-stations`.
 * @returns {Map<string, Station>}
 */
export function stationsByStop(json) {
  /** @type {Station[]} */
  const stations = Object.values(JSON.parse(json));
  return new Map(stations.flatMap((station) => [station, ...(station.stops ?? [])].map(({ id }) => [id, station])));
}

/**
 * The name on the platform: "S+U Friedrichstr. Bhf (Berlin)" is "Friedrichstraße".
 * @param {Station} station
 */
export function nameOf(station) {
  return station.name
    .replace(/^(Berlin, )?(S\+U|S|U) (Berlin )?/, "")
    .replace(/ (\(|\[|S\d).*$/, "")
    .replace(/ Bhf\.?$/, "")
    .replace(/(s)tr\.(?=$|\/)/gi, "$1traße");
}

/** @param {Station} station */
export function idOf(station) {
  return nameOf(station)
    .toLowerCase()
    .replaceAll("ß", "ss")
    .normalize("NFD")
    .replaceAll("\u0308", "e")
    .replace(/[^a-z0-9]+/g, "-");
}

/** @param {Station} station */
function coordinatesOf({ location }) {
  return [location.longitude, location.latitude];
}

/**
 * @param {"Point" | "LineString"} type
 * @param {number[] | number[][]} coordinates
 * @param {object} properties
 */
function feature(type, coordinates, properties) {
  return JSON.stringify({ type: "Feature", properties, geometry: { type, coordinates } });
}

/**
 * @param {string} example Its folder in `cities/`.
 * @param {{ name: string, credit: string }} about
 * @param {Service[]} services
 */
export function writeNetwork(example, about, services) {
  const served = [...new Set(services.flatMap(({ stops }) => stops))].sort((a, b) => (idOf(a) < idOf(b) ? -1 : 1));
  if (new Set(served.map(idOf)).size !== served.length) throw new Error("Two stations have the same name.");
  const features = [
    ...served.map((station) =>
      feature("Point", coordinatesOf(station), {
        id: idOf(station),
        name: nameOf(station),
        weight: Math.round(station.weight),
      }),
    ),
    ...services.map(({ name, colour, stops, ...times }) =>
      feature("LineString", stops.map(coordinatesOf), { name, colour, stations: stops.map(idOf), ...times }),
    ),
  ];
  writeFileSync(
    new URL(`../cities/${example}/network.geojson`, import.meta.url),
    `{"type":"FeatureCollection","nextline":${JSON.stringify({ format: 1, ...about })},"features":[\n${features.join(",\n")}\n]}\n`,
  );
  console.log(`Wrote ${served.length} stations and ${services.length} services.`);
}
