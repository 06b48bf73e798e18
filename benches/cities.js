// Generated input for the benchmarks.
import fs from "node:fs";

/** A seeded stream of numbers from 0 to 1. @param {number} seed */
function randomNumbers(seed) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/**
 * A clean network of winding lines across a disc 90 km wide. A line that passes near a station stops there.
 * @param {number} count Its stations.
 */
export function generatedNetwork(count) {
  const random = randomNumbers(2700);
  /** @type {number[][]} */
  const stations = [];
  const lines = [];
  while (stations.length < count) {
    let heading = 2 * Math.PI * random();
    const aside = 50 * (random() - 0.5) * random();
    let [x, y] = [
      -30 * Math.cos(heading) - aside * Math.sin(heading),
      -30 * Math.sin(heading) + aside * Math.cos(heading),
    ];
    /** @type {Set<number>} */
    const stops = new Set();
    for (let step = 0; step < 50 && (stations.length < count || stops.size < 2); step++) {
      const near = stations.findIndex(([east, north]) => Math.hypot(east - x, north - y) < 0.4);
      stops.add(near >= 0 ? near : stations.push([x, y]) - 1);
      heading += 0.25 * (random() - 0.5);
      [x, y] = [x + 1.25 * Math.cos(heading), y + 1.25 * Math.sin(heading)];
    }
    lines.push([...stops]);
  }
  /** @param {number} station */
  const position = (station) => stations[station].map((km) => km / 111.2);
  /** @param {string} type @param {unknown} coordinates @param {object} properties */
  const feature = (type, coordinates, properties) => ({ type: "Feature", properties, geometry: { type, coordinates } });
  const features = [
    ...stations.map((_, at) => feature("Point", position(at), { id: `s${at}`, name: `Station ${at}` })),
    ...lines.map((stops, at) =>
      feature("LineString", stops.map(position), { name: `Line ${at}`, stations: stops.map((stop) => `s${stop}`) }),
    ),
  ];
  return JSON.stringify({ type: "FeatureCollection", features });
}

/** Writes a demand table of this many rows, between the first 300 stations of a generated network. @param {string} path @param {number} rows */
export function writeDemand(path, rows) {
  const random = randomNumbers(rows);
  const below = (/** @type {number} */ count) => Math.floor(count * random());
  fs.writeFileSync(path, "origin,destination,hour,trips\n");
  for (let written = 0; written < rows; written += 100_000) {
    const row = () => `Station ${below(300)},Station ${below(300)},${below(24)},${1 + below(90)}\n`;
    fs.appendFileSync(path, Array.from({ length: 100_000 }, row).join(""));
  }
}

/** Zones scattered over a generated network. @param {number} count */
export function generatedZones(count) {
  const random = randomNumbers(count);
  const degrees = () => (0.5 * (random() - 0.5)).toFixed(5);
  const row = () => `${degrees()},${degrees()},${(1 + (8e6 / count) * random()).toFixed(0)}\n`;
  return `longitude,latitude,population\n${Array.from({ length: count }, row).join("")}`;
}
