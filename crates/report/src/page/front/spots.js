// Points of pieces.

/**
 * @typedef {object} Spot
 * @property {Piece} piece
 * @property {number[]} shares One for each vertex.
 * @property {number[]} z On an arc, or else on the flat hull of the vertices, which bounds refer to.
 */

/** @param {Piece} piece */
const isArc = (piece) => piece.middles.length === 1 && objectives.length === 2;

/** Prefers 4 to 3.9999999999999996. @param {number} value */
function tidy(value) {
  const rounded = Math.round(value * 1e8) / 1e8;
  return Math.abs(rounded - value) <= 16 * Number.EPSILON * Math.abs(value) && Math.abs(value) < 1e7 ? rounded : value;
}

/** Values that all vertices share stay exact. @param {number[]} shares @param {(vertex: number) => number} value */
function mixed(shares, value) {
  let heaviest = 0;
  for (let vertex = 1; vertex < shares.length; vertex++) if (shares[vertex] > shares[heaviest]) heaviest = vertex;
  const base = value(heaviest);
  let step = 0;
  for (let vertex = 0; vertex < shares.length; vertex++)
    if (shares[vertex] > 0) step += shares[vertex] * (value(vertex) - base);
  return step === 0 ? base : tidy(base + step);
}

/**
 * How far a quadratic objective lies under the flat mix.
 * @param {Piece} piece @param {number[]} shares @param {number} k
 */
function sagOf({ vertices, middles }, shares, k) {
  let [sag, pair] = [0, 0];
  for (let a = 0; pair < middles.length; a++) {
    for (let b = a + 1; b < vertices.length; b++) {
      const flat = (vertices[a].z[k] + vertices[b].z[k]) / 2;
      sag += 4 * shares[a] * shares[b] * (flat - middles[pair++][k]);
    }
  }
  return sag;
}

/** @param {Piece} piece @param {number[]} shares @returns {Spot} */
function spotOf(piece, shares) {
  const flat = objectives.map((_, k) => mixed(shares, (vertex) => piece.vertices[vertex].z[k]));
  return { piece, shares, z: isArc(piece) ? flat.map((value, k) => value - sagOf(piece, shares, k)) : flat };
}

/** @param {Piece} piece @param {number} vertex @returns {Spot} */
const spotAt = (piece, vertex) => ({
  piece,
  shares: piece.vertices.map((_, own) => Number(own === vertex)),
  z: piece.vertices[vertex].z,
});

/** A mix of spots of one piece. @param {Spot[]} spots @param {number[]} weights */
function blend(spots, weights) {
  const share = (/** @type {number} */ vertex) =>
    dotProduct(
      weights,
      spots.map((spot) => spot.shares[vertex]),
    );
  return spotOf(
    spots[0].piece,
    spots[0].shares.map((_, vertex) => share(vertex)),
  );
}

/** @param {Spot[]} spots */
const middleOf = (spots) =>
  blend(
    spots,
    spots.map(() => 1 / spots.length),
  );

/** @param {Spot} from @param {Spot} to @param {number} along */
const between = (from, to, along) => (along <= 0 ? from : along >= 1 ? to : blend([from, to], [1 - along, along]));

/**
 * The spot between two at which an objective has a value.
 * @param {Spot} from @param {Spot} to @param {number} k @param {number} value
 */
function crossing(from, to, k, value) {
  const shareOf = (/** @type {number} */ own) => (own - from.z[k]) / (to.z[k] - from.z[k]);
  let along = shareOf(value);
  if (isArc(from.piece)) {
    // The share of the way in this objective is (1 - bend) t + bend t², and this form of the root subtracts nothing.
    const bend = 2 - 4 * shareOf(between(from, to, 0.5).z[k]);
    along = (2 * along) / (1 - bend + Math.sqrt(Math.max(0, (1 - bend) ** 2 + 4 * bend * along))) || 0;
  }
  const spot = between(from, to, along);
  return { ...spot, z: spot.z.map((own, axis) => (axis === k ? value : own)) };
}

/** The values that its solution has. @param {Spot} spot */
const valuesAt = ({ piece, shares, z }) => (isArc(piece) ? z : z.map((value, k) => value - sagOf(piece, shares, k)));

/** @param {Spot} a @param {Spot} b */
const isSamePoint = (a, b) => a.z.every((value, k) => isSameValue(k, value, b.z[k]));

/** Whether it is an open end, or on an open side. Such a point is dominated. @param {Spot} spot */
function isLeftOut({ piece, shares, z }) {
  if (piece.vertices[shares.indexOf(1)]?.open) return true;
  /** @param {HalfSpace} half */
  const holds = ({ a, b, strict }) => {
    const noise = FLAT * a.reduce((sum, factor, k) => sum + Math.abs(factor) * rangeOf(k), 0);
    return dotProduct(a, z) - b > (strict ? noise : -noise);
  };
  return piece.minus.some((region) => region.every(holds));
}

/** An arc is drawn as chords that are within this share of each range of it. */
const CHORD_ERROR = 1e-6;
const MOST_CHORDS = 1000;

/** Two spots, and on an arc enough between them that straight lines follow it. @param {Spot} from @param {Spot} to */
function pathBetween(from, to) {
  if (!isArc(from.piece)) return [from, to];
  const sags = between(from, to, 0.5).z.map((value, k) => Math.abs((from.z[k] + to.z[k]) / 2 - value) / rangeOf(k));
  const count = clamp(Math.ceil(Math.sqrt(Math.max(...sags) / CHORD_ERROR)), 1, MOST_CHORDS);
  return Array.from({ length: count + 1 }, (_, step) => between(from, to, step / count));
}
