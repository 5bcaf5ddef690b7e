// The values of one or two plans, and which of them matter. Rounding noise is no value, and no difference.

/** @typedef {{series: Series, values: number[], difference: number, weight: number, members: number[]}} Entry */
/** @typedef {ReturnType<typeof tableOf>} ValueTable */

/**
 * What a solver leaves of a 0 grows with the other values, but stays far under its tolerance.
 * @param {Float64Array[]} solutions
 */
function noiseFloorOf(solutions) {
  let largest = 0;
  for (const solution of solutions) {
    for (let column = 0; column < solution.length; column++) {
      if (Math.abs(solution[column]) > largest) largest = Math.abs(solution[column]);
    }
  }
  return Math.min(1e-7, 1e-11 * largest);
}

/** @param {Float64Array[]} solutions @param {string} order What an entry's weight is: "size", "change", or else 0. */
function tableOf(solutions, order) {
  const floor = noiseFloorOf(solutions);
  const [first, last] = [solutions[0], solutions[solutions.length - 1]];

  /** @param {number} a @param {number} b */
  function differenceOf(a, b) {
    const areExact = Number.isInteger(a) && Number.isInteger(b);
    return !areExact && Math.abs(b - a) <= floor + 1e-9 * Math.abs(a) ? 0 : b - a;
  }

  /** @param {number} column */
  const sizeOf = (column) => Math.max(Math.abs(first[column]) || 0, Math.abs(last[column]) || 0);
  /** @param {number} column */
  const changeOf = (column) => Math.abs(differenceOf(first[column], last[column])) || 0;

  /** @param {number} column */
  function weight(column) {
    if (order === "name") return 0;
    return order === "change" && solutions.length === 2 ? changeOf(column) : sizeOf(column);
  }

  /** Whether it differs, or where there is nothing to compare, whether it is not 0. @param {number} column */
  function matters(column) {
    const isComparable = solutions.length === 2 && !Number.isNaN(first[column] + last[column]);
    return isComparable ? changeOf(column) > 0 : sizeOf(column) > floor;
  }

  /**
   * The sums are over all of a group, and not only the members that are listed.
   * @param {Series} series @param {number[]} members @returns {Entry}
   */
  function entryOf(series, members = series.columns) {
    const sums = solutions.map((solution) => series.columns.reduce((sum, column) => sum + solution[column], 0));
    const values = sums.map((sum) => differenceOf(0, sum));
    const difference = differenceOf(values[0], values[values.length - 1]);
    return { series, members, values, difference, weight: members.reduce((sum, column) => sum + weight(column), 0) };
  }

  return { weight, matters, entryOf };
}
