// The trade-off at a plan, in words. Each sentence says how far its rate holds.

/** @param {number} rate @param {Pair} pair */
const ratePhrase = (rate, [paid, gained]) =>
  `${short(Math.abs(rate), 4)} ${objectives[paid].name} per unit of ${objectives[gained].name}`;

/**
 * What it takes to improve one objective of the pair: the first by going back along a step, and the second by going on.
 * @param {Spot} spot @param {Step | undefined} step @param {number} side @param {Pair} pair
 */
function improvement(spot, step, side, pair) {
  const [wanted, other] = [pair[side], pair[1 - side]];
  const start = `${signOf(wanted) > 0 ? "Less" : "More"} ${objectives[wanted].name}:`;
  const none = isWholeFront && !front.restricted && !front.shard ? "none" : "none in this result";
  if (!step) return `${start} ${none}.`;

  const end = side ? step.to : step.from;
  const place = described(
    end.z,
    [...pair].sort((a, b) => a - b),
  );
  if (step.isJump && isLevelIn(wanted, spot.z[wanted], end.z[wanted])) {
    const limit = `${signOf(other) > 0 ? "above" : "below"} ${shortValue(other, end.z[other])}`;
    return `${start} ${none} until ${objectives[other].name} is ${limit}.`;
  }
  if (step.isJump) {
    const doubt = step.proven ? "" : " Plans may be missing between.";
    const landing = step.opens[side] ? `just past ${place}` : place;
    return `${start} a jump to ${landing}, at a mean of ${ratePhrase(step.rate, pair)}.${doubt}`;
  }
  const reach = `${step.opens[side] ? "until just before" : "as far as"} ${place}`;
  if (!isArc(end.piece)) return `${start} ${ratePhrase(step.rate, pair)}, ${reach}.`;
  const here = spot.piece === end.piece ? spot : side ? step.from : step.to;
  const mean = short(Math.abs(rateBetween(spot.z, end.z, pair)), 4);
  return `${start} ${ratePhrase(rateOnArc(here, pair), pair)} at first, and a mean of ${mean} ${reach}.`;
}

/** @param {Spot} spot @param {Step[]} steps Those of a curve through it. @param {Pair} pair */
function tradeOffsAt(spot, steps, pair) {
  const around = stepsAround(steps, spot.z, pair);
  return [1, 0].map((side) => improvement(spot, around[side], side, pair));
}

/**
 * The curve through a spot on which every objective outside the pair is no worse.
 * @param {Spot} spot @param {Pair} pair
 */
function stepsThrough(spot, pair) {
  const bounds = spot.z.reduce((own, value, k) => (pair.includes(k) ? own : capped(own, k, value)), NO_BOUNDS);
  return stepsOf(projected(partsWithin(bounds), pair), pair);
}
