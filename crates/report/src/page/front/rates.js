// What one objective pays for each unit of another, as in `nondom report --rates`. A pair is the one paid, then the one
// gained.

/**
 * A segment, an arc or a jump, towards a better value of the objective that is gained.
 * @typedef {object} Step
 * @property {Spot} from
 * @property {Spot} to
 * @property {boolean[]} opens
 * @property {boolean} isJump
 * @property {boolean} proven
 * @property {number} rate Its mean. It is infinite if nothing is gained.
 */

/** Whether two values on a curve are one. @param {number} k @param {number} a @param {number} b */
const isLevelIn = (k, a, b) =>
  isSameValue(k, a, b) || (objectives.length > 2 && Math.abs(a - b) <= 4 * FLAT * rangeOf(k));

/** @param {number[]} from @param {number[]} to @param {Pair} pair */
const rateBetween = (from, to, [paid, gained]) =>
  tidy((to[paid] - from[paid]) / (signOf(gained) * (from[gained] - to[gained])));

/** The rate at one point of an arc, from its tangent. @param {Spot} spot @param {Pair} pair */
function rateOnArc({ piece, shares }, pair) {
  const [from, to] = piece.vertices;
  const tangent = from.z.map((value, k) => to.z[k] - value - 4 * (shares[0] - shares[1]) * sagOf(piece, [0.5, 0.5], k));
  return rateBetween([0, 0], tangent, pair);
}

/** @param {Stretch[]} stretches @param {Pair} pair @returns {Step[]} */
function stepsOf(stretches, pair) {
  /** @type {Step[]} */
  const steps = [];
  stretches.forEach(({ from, to, opens }, at) => {
    const last = stretches[at - 1];
    const [isFree, isFutile] = pair.map((k) => !last || isLevelIn(k, last.to.z[k], from.z[k]));
    if (!isFree || !isFutile) {
      const rate = isFree ? 0 : isFutile ? signOf(pair[0]) * Infinity : rateBetween(last.to.z, from.z, pair);
      steps.push({
        from: last.to,
        to: from,
        opens: [last.opens[1], opens[0]],
        isJump: true,
        proven: isWholeFront,
        rate,
      });
    }
    if (pair.every((k) => from.z[k] === to.z[k])) return;
    // With further objectives, a missing point can beat a nondominated one in these two.
    const proven = objectives.length === 2 ? from.piece.proven : front.status === "complete";
    steps.push({ from, to, opens, isJump: false, proven, rate: rateBetween(from.z, to.z, pair) });
  });
  return steps;
}

/**
 * The step that leads to a point of the curve, and the one that leads on.
 * @param {Step[]} steps @param {number[]} z @param {Pair} pair
 */
function stepsAround(steps, z, [paid, gained]) {
  /** Positive if a spot is further along the curve than the point. @param {Spot} spot */
  const order = (spot) => {
    const worsening = (/** @type {number} */ k) => (isLevelIn(k, z[k], spot.z[k]) ? 0 : signOf(k) * (spot.z[k] - z[k]));
    return worsening(paid) || -worsening(gained);
  };
  /** @type {(Step | undefined)[]} */
  const around = [
    steps[partitionPoint(steps, (step) => order(step.from) < 0) - 1],
    steps[partitionPoint(steps, (step) => order(step.to) <= 0)],
  ];
  return around;
}
