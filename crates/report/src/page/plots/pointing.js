// Finds the spot under the pointer.

/** @typedef {(z: number[]) => Pair} Placer */
/** @typedef {{from: Spot, to: Spot, part: Part}} Chord A point, a segment, or a straight bit of an arc. */

/** The pointer takes what is within this many pixels. */
const REACH = 24;
/** An end draws the pointer to it from this far. */
const PULL = 6;

/** Of the parts that are no polygons. @param {Part[]} parts @returns {Chord[]} */
function chordsOf(parts) {
  return parts.flatMap((part) => {
    const { corners } = part;
    if (corners.length > 2) return [];
    if (corners.length === 1) return [{ from: corners[0], to: corners[0], part }];
    const path = pathBetween(corners[0], corners[1]);
    return path.slice(1).map((to, at) => ({ from: path[at], to, part }));
  });
}

const shownChords = remembered(
  () => [shownParts()],
  () => chordsOf(shownParts()),
);

/**
 * The share of the way along a segment that is nearest to a place, and the distance.
 * @param {Pair} at @param {Pair} from @param {Pair} to
 */
function nearestOn(at, from, to) {
  const [x, y, dx, dy] = [at[0] - from[0], at[1] - from[1], to[0] - from[0], to[1] - from[1]];
  const along = clamp((x * dx + y * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return { along, distance: Math.sqrt((along * dx - x) ** 2 + (along * dy - y) ** 2) };
}

/** @param {Pair} a @param {Pair} b */
const pixelsBetween = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/**
 * Near a share of the way between two spots, where an objective is round.
 * @param {Spot} from @param {Spot} to @param {number} along @param {number} k @param {number} pixels
 */
function roundSpot(from, to, along, k, pixels) {
  const [first, last] = [from.z[k], to.z[k]];
  const value = roundedTo(first + along * (last - first), (2 * Math.abs(last - first)) / pixels);
  return (value - first) * (last - value) > 0 ? crossing(from, to, k, value) : between(from, to, along);
}

/** @param {Pair} at @param {Chord[]} chords @param {Placer} place @returns {?Spot} */
function nearestSpot(at, chords, place) {
  /** @type {?Spot} */
  let best = null;
  let least = REACH;
  for (const { from, to, part } of chords) {
    const ends = [place(from.z), place(to.z)];
    const { along, distance } = nearestOn(at, ends[0], ends[1]);
    if (distance >= least) continue;
    const pixels = pixelsBetween(ends[0], ends[1]);
    const end = along < 0.5 ? from : to;
    const isAtEnd = Math.min(along, 1 - along) * pixels < PULL && part.corners.includes(end);
    // Of two ends in one place, the closed one is a plan.
    const handicap = isAtEnd && isLeftOut(end) ? 1 : 0;
    if (distance + handicap >= least) continue;
    best = isAtEnd ? end : roundSpot(from, to, along, 0, pixels);
    least = distance + handicap;
  }
  return best;
}

/**
 * The point of a polygon under a place, from the triangles around its first corner.
 * @param {Pair} at @param {Part} part @param {Placer} place
 */
function spotWithin(at, { corners }, place) {
  const places = corners.map(({ z }) => place(z));
  /** @param {Pair} a @param {Pair} b */
  const area = (a, b) => (a[0] - at[0]) * (b[1] - at[1]) - (a[1] - at[1]) * (b[0] - at[0]);
  for (let last = 2; last < places.length; last++) {
    const areas = [
      area(places[last - 1], places[last]),
      area(places[last], places[0]),
      area(places[0], places[last - 1]),
    ];
    const shares = areas.map((part) => part / (areas[0] + areas[1] + areas[2]));
    if (shares.every((share) => share >= 0 && share <= 1))
      return blend([corners[0], corners[last - 1], corners[last]], shares);
  }
  return null;
}

/** @param {Pair} at @param {Part[]} parts From the farthest to the nearest. @param {Placer} place */
function spotOnSurface(at, parts, place) {
  const thin = nearestSpot(at, shownChords(), place);
  if (thin && pixelsBetween(place(thin.z), at) < PULL) return thin;
  for (let index = parts.length - 1; index >= 0; index--) {
    const spot = spotWithin(at, parts[index], place);
    if (spot) return spot;
  }
  return thin;
}
