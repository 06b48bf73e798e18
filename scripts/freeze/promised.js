// Which values of release 2's reports are promised. Any other is recorded as its type, such as "<number>", so that its
// field is still held. docs/releases.md gives the reasons.

/** @typedef {Record<string, any>} Fields */

const NUMBER = "<number>";
const FORECAST = ["gain", "riders", "riders_saving_time", "hours_gained", "new_trips"];
/** One line may have a number or an item in these where another has none. @type {Fields} */
const VARYING = { line_efficiency: "<number|null>", extends: "<array>", broken_limits: "<array>" };

/** @param {Fields} fields @param {string[]} keys */
const withAnyNumber = (fields, keys = Object.keys(fields)) => ({
  ...fields,
  ...Object.fromEntries(keys.map((key) => [key, NUMBER])),
});

/** A list stands for any list of such items, unless it is empty. @param {any} value @returns {unknown} */
function typeOf(value) {
  if (Array.isArray(value)) return value.length > 0 ? { "<each>": typeOf(value[0]) } : "<array>";
  if (typeof value !== "object") return `<${typeof value}>`;
  return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, VARYING[key] ?? typeOf(field)]));
}

/** A drawn line keeps its stops, its length and its cost under any forecast. @param {Fields} line */
function withoutForecast(line) {
  return {
    ...withAnyNumber(line, FORECAST),
    line_efficiency: VARYING.line_efficiency,
    after: withAnyNumber(line.after),
    stops: line.stops.map((/** @type {Fields} */ stop) => withAnyNumber(stop, ["entries"])),
  };
}

/** The network efficiency after an extension of several lines was wrong. @param {Fields} line @param {string} objective */
function withoutWrongEfficiency(line, objective) {
  if (line.extends.length < 2) return line;
  const after = withAnyNumber(line.after, ["network_efficiency"]);
  return { ...withAnyNumber(line, objective === "efficiency" ? ["gain"] : []), after };
}

/** The realistic cells of a sweep that starts from the simple model were wrong. @param {Fields} sweep */
function promisedSweep(sweep) {
  const isWrong = (/** @type {Fields} */ cell) =>
    sweep.parameters.model === "simple" && cell.values.model === "realistic";
  if (!sweep.cells.some(isWrong)) return sweep;
  const cell = (/** @type {Fields} */ cell) => (isWrong(cell) ? { ...cell, proposal: typeOf(cell.proposal) } : cell);
  return { ...sweep, cells: sweep.cells.map(cell), consensus: typeOf(sweep.consensus) };
}

/**
 * Figures are promised only with nothing built, and the realistic model's only on a table of demand without zones.
 * @param {Fields} report @param {boolean} hasBuilt
 */
export function promised(report, hasBuilt) {
  const { parameters, city, before, proposals, frontier } = report;
  if (report.cells) return promisedSweep(report);
  if (!proposals) return hasBuilt ? { ...report, city: { ...city, unserved_trips: NUMBER } } : report;
  const isRealistic = parameters.model === "realistic";
  const hasOwnEstimate = isRealistic && city.demand === "estimated";
  if (!hasBuilt && !hasOwnEstimate && !(isRealistic && city.zones > 0)) {
    const lines = proposals.map((/** @type {Fields} */ line) => withoutWrongEfficiency(line, parameters.objective));
    return { ...report, proposals: lines };
  }
  return {
    ...report,
    city: { ...city, unserved_trips: NUMBER, ...(hasOwnEstimate && { trips: NUMBER, period: "<string>" }) },
    before: withAnyNumber(before),
    proposals: proposals[0].method === "drawn" ? proposals.map(withoutForecast) : typeOf(proposals),
    frontier: typeOf(frontier),
  };
}
