// The front, as the page's data blocks hold it.

/** @typedef {{name: string, sense: string, low: number, high: number}} Objective */
/** @typedef {{z: number[], open: boolean, solution: number}} Vertex */
/** @typedef {{index: number, vertices: Vertex[], proven: boolean, group: number, colour: string}} Piece */
/** @typedef {{piece: Piece, shares: number[]}} Spot A point of a piece, as a share of each of its vertices. */
/** @typedef {[number, number]} Pair */

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @type {{
 *   status: string, content: string, gap: ?number, restricted: boolean, shard: ?string, method: string,
 *   arcs: number[] | null, objectives: Objective[], pieces: [[number[], boolean, number][], boolean, number, number][], palette: string[],
 *   variables: string[], integers: number[], wholeEvery: number, whole: ?number[], band: Pair[][], bandColour: string
 * }}
 */
const front = JSON.parse(element("front").textContent ?? "");
const objectives = front.objectives;

/** @type {Piece[]} */
const pieces = front.pieces.map(([vertices, proven, group, colour], index) => ({
  index,
  vertices: vertices.map(([z, open, solution]) => ({ z, open, solution })),
  proven,
  group,
  colour: front.palette[colour],
}));
const allPoints = pieces.every((piece) => piece.vertices.length === 1);

/** The least and greatest value that is let through, for each objective. @type {Pair[]} */
const filters = objectives.map(() => [-Infinity, Infinity]);

/** @param {number[]} z */
const passes = (z) => z.every((value, k) => filters[k][0] <= value && value <= filters[k][1]);

/** @param {Piece} piece */
const isShown = (piece) => piece.vertices.some((vertex) => passes(vertex.z));

/** @param {Piece} piece @param {number} vertex @returns {Spot} */
const spotAt = (piece, vertex) => ({ piece, shares: piece.vertices.map((_, own) => Number(own === vertex)) });

/** Values that all vertices share stay exact. @param {Spot} spot @param {(vertex: number) => number} value */
function mixed({ shares }, value) {
  const base = value(shares.findIndex((share) => share > 0));
  return shares.reduce((sum, share, vertex) => (share > 0 ? sum + share * (value(vertex) - base) : sum), base);
}

/** @param {Spot} spot */
const valuesAt = (spot) => objectives.map((_, k) => mixed(spot, (vertex) => spot.piece.vertices[vertex].z[k]));

const solutionLines = (element("solutions").textContent ?? "").split(/\r?\n/);

/** A line holds the changes since the one before, back to the last whole one. @param {number} index */
function storedSolution(index) {
  const values = new Float64Array(front.variables.length);
  for (let line = index - (index % front.wholeEvery); line <= index; line++) {
    const words = solutionLines[line].split(" ");
    for (let at = 0; at + 1 < words.length; at += 2) values[Number(words[at])] = Number(words[at + 1]);
  }
  return values;
}

const wholeSolutions = front.whole && new Set(front.whole);

/** Whether the page has more than the integer values there. @param {Spot} spot */
const isWhole = ({ piece, shares }) => piece.vertices.every(({ solution }, own) => !shares[own] || (wholeSolutions?.has(solution) ?? true));

/** The nearest vertex that has its whole solution, if any has. @param {Spot} spot */
function nearestWhole(spot) {
  if (isWhole(spot)) return spot;
  for (let away = 0; away < pieces.length; away++) {
    for (const piece of [pieces[spot.piece.index - away], pieces[spot.piece.index + away]]) {
      const vertex = piece?.vertices.findIndex(({ solution }) => wholeSolutions?.has(solution)) ?? -1;
      if (vertex >= 0 && piece.group === spot.piece.group) return spotAt(piece, vertex);
    }
  }
  return spot;
}

/** @param {Spot} spot */
function solutionAt(spot) {
  const stored = spot.piece.vertices.map((vertex) => storedSolution(vertex.solution));
  return stored[0].map((_, variable) => mixed(spot, (vertex) => stored[vertex][variable]));
}

/** @param {number} value */
function short(value, digits = 7) {
  const rounded = Number.isInteger(value) ? value : Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e13) ? Number(value.toPrecision(digits)).toExponential() : String(rounded);
}

/** @param {number} count @param {string} noun */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
