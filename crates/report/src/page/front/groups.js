// Variables that belong together by their names, and the sums that can be pinned.

/**
 * One variable, one tracked value, or the sum of a group.
 * @typedef {object} Series
 * @property {string} key Its letter says which of the three it is, and its number which one.
 * @property {string} name
 * @property {Block} block
 * @property {number[]} columns
 */

/**
 * Each rule gives a pattern, and is for the names that the rules before it left alone.
 * @type {((name: string) => string)[]}
 */
const PATTERNS = [
  (name) => name.replace(/\d+(?:[-_:.,T ]\d+)*/g, "*"),
  (name) => name.replace(/([[(]).*([\])]).*$/s, "$1*$2"),
  (name) => name.replace(/(?<=.)([_.])[^_.]+$/s, "$1*"),
];

/** In the model's order. Integers are never summed with other variables. @returns {Series[]} */
function groupedVariables() {
  /** @type {{name: string, columns: number[]}[]} */
  let groups = [];
  let alone = [...front.variables.keys()];
  for (const patternOf of PATTERNS) {
    /** @type {Map<string, {name: string, columns: number[]}>} */
    const byPattern = new Map();
    for (const column of alone) {
      const name = patternOf(front.variables[column]);
      const key = `${integers.has(column)} ${name}`;
      const group = byPattern.get(key) ?? { name, columns: [] };
      group.columns.push(column);
      byPattern.set(key, group);
    }
    const found = [...byPattern.values()];
    groups = groups.concat(found.filter(({ columns }) => columns.length > 1));
    alone = found.flatMap(({ columns }) => (columns.length > 1 ? [] : columns));
  }
  const sums = groups.map((group, index) => ({ ...group, key: `g${index}`, block: variableBlock }));
  return [...sums, ...alone.map(variableSeries)].sort((a, b) => a.columns[0] - b.columns[0]);
}

/** @param {number} column @returns {Series} */
const variableSeries = (column) => ({
  key: `v${column}`,
  name: front.variables[column],
  block: variableBlock,
  columns: [column],
});

/** @type {Series[]} */
const trackedSeries = front.tracked.map((name, column) => ({
  key: `t${column}`,
  name,
  block: trackedBlock,
  columns: [column],
}));
const variableGroups = remembered(() => [], groupedVariables);

/** @param {string} key @returns {Series | undefined} */
function seriesWithKey(key) {
  const column = Number(key.slice(1));
  if (key === `v${column}`) return column in front.variables ? variableSeries(column) : undefined;
  return (key.startsWith("t") ? trackedSeries : variableGroups()).find((series) => series.key === key);
}
