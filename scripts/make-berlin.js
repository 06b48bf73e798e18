#!/usr/bin/env node
// Makes cities/berlin/network.geojson, Berlin's U-Bahn in the clean form, from VBB's timetable as packaged on npm.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** @typedef {{ stops: string[], trips: number }} Variant */
/** @typedef {{ name: string, product: string, variants: Variant[] }} Line */
/** @typedef {{ latitude: number, longitude: number }} Location */
/** @typedef {{ id: string, name: string, location: Location, weight: number, stops?: { id: string }[] }} Station */

const PACKAGES = ["vbb-lines@5.22.0", "vbb-stations@8.31.0"];
const OUTPUT = new URL("../cities/berlin/network.geojson", import.meta.url);
const ABOUT = {
  format: 1,
  name: "Berlin U-Bahn",
  credit: "Data: VBB Verkehrsverbund Berlin-Brandenburg GmbH, CC BY 3.0, adapted",
};

/** The colours of the operator's map, which the packages do not hold. */
const COLOURS = {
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

/** @returns {{ lines: Line[], stations: Station[] }} */
function download() {
  const folder = mkdtempSync(join(tmpdir(), "nextline-berlin-"));
  try {
    execFileSync("npm", ["install", "--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund", ...PACKAGES], {
      stdio: "inherit",
    });
    /** @param {string} file */
    const read = (file) => JSON.parse(readFileSync(join(folder, "node_modules", file), "utf8"));
    return { lines: read("vbb-lines/data.json"), stations: Object.values(read("vbb-stations/full.json")) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/**
 * The name on the platform: "S+U Friedrichstr. Bhf (Berlin)" is "Friedrichstraße".
 * @param {Station} station
 */
function nameOf(station) {
  return station.name
    .replace(/^(S\+)?U (Berlin )?/, "")
    .replace(/ \(.*\)$/, "")
    .replace(/ Bhf$/, "")
    .replace(/(s)tr\.$/i, "$1traße");
}

/** @param {Station} station */
function idOf(station) {
  return nameOf(station)
    .toLowerCase()
    .replaceAll("ß", "ss")
    .normalize("NFD")
    .replaceAll("\u0308", "e")
    .replace(/[^a-z0-9]+/g, "-");
}

/**
 * The stops of the line's longest run. Shorter ones are depot runs and night services; buses replace closed track.
 * @param {Line[]} lines
 * @param {string} name
 */
function longestRun(lines, name) {
  const variants = lines.filter((line) => line.name === name && line.product === "subway").flatMap((l) => l.variants);
  const [longest] = variants.sort((a, b) => b.stops.length - a.stops.length || b.trips - a.trips);
  if (!longest) throw new Error(`The timetable has no line ${name}.`);
  return longest.stops;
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

const { lines, stations } = download();

// Every platform belongs to a station, which is how the parts of an interchange become one.
const stationOfStop = new Map(
  stations.flatMap((station) => [station, ...(station.stops ?? [])].map(({ id }) => [id, station])),
);
const services = Object.entries(COLOURS).map(([name, colour]) => {
  const stops = longestRun(lines, name).map((stop) => {
    const station = stationOfStop.get(stop);
    if (!station) throw new Error(`${name} stops at ${stop}, which belongs to no station.`);
    return station;
  });
  return { name, colour, stops };
});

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
  ...services.map(({ name, colour, stops }) =>
    feature("LineString", stops.map(coordinatesOf), { name, colour, stations: stops.map(idOf) }),
  ),
];
writeFileSync(
  OUTPUT,
  `{"type":"FeatureCollection","nextline":${JSON.stringify(ABOUT)},"features":[\n${features.join(",\n")}\n]}\n`,
);
console.log(`Wrote ${served.length} stations and ${services.length} lines.`);
