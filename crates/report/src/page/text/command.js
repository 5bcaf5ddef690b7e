// The `nondom pick` command that gives a plan.

/** One word for a POSIX shell. @param {string} word */
const quoted = (word) => (/^\w[\w.=-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** A value that starts with a dash would be taken for a flag. @param {string} flag @param {string} value */
const flagWith = (flag, value) => `${flag}${value.startsWith("-") ? "=" : " "}${quoted(value)}`;

/** @param {Bounds} bounds */
function whereFlags(bounds) {
  const conditions = bounds.flatMap(([low, high], k) => {
    const { name } = objectives[k];
    if (low === high) return [`${name}${/[<>=]$/.test(name) ? "==" : "="}${low}`];
    return [
      ...(Number.isFinite(low) ? [`${name}>=${low}`] : []),
      ...(Number.isFinite(high) ? [`${name}<=${high}`] : []),
    ];
  });
  return conditions.map((condition) => flagWith("--where", condition));
}

/** @param {string[]} flags @param {boolean} needsModel */
const pickCommand = (flags, needsModel) =>
  ["nondom pick RESULT", ...(needsModel ? ["--model MODEL"] : []), ...flags, "-o plan.sol"].join(" ");

/**
 * A nondominated point is the only best one in any objective, once the others are capped at it.
 * The objective with the most digits is left free. @param {Spot} spot @returns {PickRequest}
 */
function requestFor({ z }) {
  const lengths = z.map((value) => String(value).length);
  const best = lengths.lastIndexOf(Math.max(...lengths));
  return { bounds: z.reduce((bounds, value, k) => (k === best ? bounds : capped(bounds, k, value)), NO_BOUNDS), best };
}

/**
 * It repeats the request that found the plan, unless that has several answers. No request gives a dominated point, so
 * then
 * `instead` is the one that the command gives.
 * @param {Spot} spot @param {?PickRequest} asked @returns {{text: string, instead: ?Spot}}
 */
function commandFor(spot, asked) {
  const answer = asked && pick(asked);
  const isRepeatable =
    asked && answer && !answer.isTied && isSamePoint(answer.spot, spot) && answer.spot.piece === spot.piece;
  if (!isRepeatable && spot.piece.vertices.length === 1) {
    return { text: pickCommand([`--piece ${spot.piece.index}`], !isWhole(spot)), instead: null };
  }
  const request = isRepeatable ? asked : requestFor(spot);
  const given = isRepeatable ? spot : (pick(request)?.spot ?? spot);
  const preference = request.best === null ? "--knee" : flagWith("--best", objectives[request.best].name);
  const isSame = given.z.every(
    (value, k) => Math.abs(value - spot.z[k]) <= 1e-7 * Math.min(rangeOf(k), 1 + Math.abs(value)),
  );
  const text = pickCommand([...whereFlags(request.bounds), preference], !isWhole(spot) || !isWhole(given));
  return { text, instead: isSame ? null : given };
}
