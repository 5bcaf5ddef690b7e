// The values of the variables and the tracked values. A block has a line for each solution, with its changes since the
// line before, back to the last whole one.

/** @typedef {{names: string[], changes: (line: number) => Float64Array, lineCount: number}} Block */

/** Lines are parsed when they are first needed. @param {string} id @param {string[]} names @returns {Block} */
function blockOf(id, names) {
  const lines = (element(id).textContent ?? "").split(/\r?\n/).slice(0, -1);
  /** @type {Map<number, Float64Array>} */
  const parsed = new Map();
  /** Each index, followed by its value. @param {number} line */
  function changes(line) {
    const known = parsed.get(line) ?? new Float64Array((lines[line] ?? "").split(" ").slice(0, -1).map(Number));
    parsed.set(line, known);
    return known;
  }
  return { names, changes, lineCount: lines.length };
}

const variableBlock = blockOf("solutions", front.variables);
const trackedBlock = blockOf("tracked", front.tracked);
const integers = new Set(front.integers);
const wholeSolutions = front.whole && new Set(front.whole);

/** @param {number} solution */
const isWholeSolution = (solution) => wholeSolutions?.has(solution) ?? true;

/** Whether the page has more than the integer and the tracked values there. @param {Spot} spot */
const isWhole = ({ piece, shares }) =>
  piece.vertices.every(({ solution }, own) => !shares[own] || isWholeSolution(solution));

/** @param {Block} block @param {number} solution */
function storedValues(block, solution) {
  const values = new Float64Array(block.names.length);
  for (let line = solution - (solution % front.wholeEvery); line <= solution; line++) {
    const changes = block.changes(line);
    for (let at = 0; at < changes.length; at += 2) values[changes[at]] = changes[at + 1];
  }
  return values;
}

/** @param {Block} block @param {Spot} spot */
function mixedValues(block, { piece, shares }) {
  const stored = piece.vertices.flatMap(({ solution }, own) =>
    shares[own] > 0 ? [storedValues(block, solution)] : [],
  );
  const weights = shares.filter((share) => share > 0);
  return stored.length === 1 ? stored[0] : stored[0].map((_, column) => mixed(weights, (own) => stored[own][column]));
}

/** @type {WeakMap<Spot, Float64Array>} */
const solutionsAtSpots = new WeakMap();

/** NaN stands for a value that was not kept. @param {Spot} spot */
function solutionAt(spot) {
  const known = solutionsAtSpots.get(spot);
  if (known) return known;
  let values = mixedValues(variableBlock, spot);
  if (!isWhole(spot)) {
    const kept = values;
    values = new Float64Array(kept.length).fill(NaN);
    for (const column of front.integers) values[column] = kept[column];
  }
  // The spots of the vertices last as long as the page, so their values would never be freed.
  if (!wholeParts[spot.piece.index].corners.includes(spot)) solutionsAtSpots.set(spot, values);
  return values;
}

/**
 * The sum of some columns in each solution, or NaN where it was not kept.
 * @param {Block} block @param {number[]} columns
 */
function sumsBySolution(block, columns) {
  const places = new Int32Array(block.names.length).fill(-1);
  columns.forEach((column, place) => (places[column] = place));
  const isAlwaysKept = block === trackedBlock || columns.every((column) => integers.has(column));
  const values = new Float64Array(columns.length);
  return Float64Array.from({ length: block.lineCount }, (_, line) => {
    if (line % front.wholeEvery === 0) values.fill(0);
    const changes = block.changes(line);
    for (let at = 0; at < changes.length; at += 2)
      if (places[changes[at]] >= 0) values[places[changes[at]]] = changes[at + 1];
    return isAlwaysKept || isWholeSolution(line) ? values.reduce((sum, value) => sum + value, 0) : NaN;
  });
}

/** The nearest corner that has its whole solution, if any has. @param {Spot} spot @param {Part[]} parts */
function nearestWhole(spot, parts) {
  const corners = parts.flatMap((part) => part.corners).filter((corner) => isWhole(corner) && !isLeftOut(corner));
  const distances = corners.map(({ z }) => Math.hypot(...z.map((value, k) => (value - spot.z[k]) / rangeOf(k))));
  return corners.at(distances.indexOf(extentOf(distances)[0])) ?? null;
}
