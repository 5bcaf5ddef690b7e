// The reader's choices are kept in the page's address, so they outlast a reload, and can be bookmarked.

/** Browsers limit how often an address may change, and a drag changes the bounds in every frame. */
const ADDRESS_DELAY = 200;

/** Tells this result from another that is written to the same file. */
const resultHash = remembered(
  () => [],
  () => {
    let hash = 0;
    for (let at = 0; at < frontText.length; at++) hash = (Math.imul(hash, 31) + frontText.charCodeAt(at)) | 0;
    return hash;
  },
);

function writeAddress() {
  const { bounds, best, pair, coloursSlices, target, isDark } = state;
  const saved = {
    result: resultHash(),
    bounds,
    best,
    pair,
    coloursSlices,
    target,
    isDark,
    plans: state.plans.map(({ label, spot, request }) => ({
      label,
      piece: spot.piece.index,
      shares: spot.shares,
      z: spot.z,
      request,
    })),
    compared: state.compared.map((plan) => plan.label),
    pins: state.pins.map((series) => series.key),
  };
  try {
    history.replaceState(null, "", `#${btoa(JSON.stringify(saved))}`);
  } catch {
    // A notebook's frame has no address of its own.
  }
}

/** An address can be cut short or edited, so nothing in it is trusted. @param {boolean} isValid */
function demand(isValid) {
  if (!isValid) throw new RangeError("the address is not one of this page");
}

/** @param {any} list @param {number} length @returns {(?number)[]} */
function savedNumbers(list, length) {
  demand(
    Array.isArray(list) && list.length === length && list.every((value) => value === null || Number.isFinite(value)),
  );
  return list;
}

/** @param {any} saved @returns {PickRequest} */
function savedRequest({ bounds, best }) {
  demand(best === null || (Number.isInteger(best) && best in objectives));
  const ends = objectives.map((_, k) => savedNumbers(bounds[k], 2));
  return { bounds: ends.map(([low, high]) => [low ?? -Infinity, high ?? Infinity]), best };
}

/** @param {any} saved @returns {Plan} */
function savedPlan(saved) {
  const piece = pieces[saved.piece];
  const shares = savedNumbers(saved.shares, piece.vertices.length).map(Number);
  const spot = { piece, shares, z: savedNumbers(saved.z, objectives.length).map(Number) };
  demand(shares.every((share) => share >= 0) && Math.abs(shares.reduce((sum, share) => sum + share) - 1) < 1e-9);
  demand(isSamePoint(spot, spotOf(piece, shares)) && /^[A-Z]\d*$/.test(saved.label));
  return { label: String(saved.label), spot, request: saved.request && savedRequest(saved.request) };
}

/** Nothing, unless the address was written for this result. @returns {Partial<typeof state>} */
function readAddress() {
  try {
    const saved = JSON.parse(atob(location.hash.slice(1)));
    const [paid, gained] = savedNumbers(saved.pair, 2).map(Number);
    demand(
      saved.result === resultHash() &&
        (!hasTradeOffs || (paid in objectives && gained in objectives && paid !== gained)),
    );
    /** @type {Plan[]} */
    const plans = saved.plans.map(savedPlan);
    return {
      ...savedRequest(saved),
      pair: [paid, gained],
      coloursSlices: saved.coloursSlices === true,
      plans,
      compared: saved.compared
        .slice(0, 2)
        .flatMap((/** @type {string} */ label) => plans.find((plan) => plan.label === label) ?? []),
      pins: saved.pins.flatMap((/** @type {string} */ key) => seriesWithKey(key) ?? []),
      target: savedNumbers(saved.target, objectives.length),
      isDark: typeof saved.isDark === "boolean" ? saved.isDark : null,
    };
  } catch {
    return {};
  }
}

function connectAddress() {
  change(readAddress());
  addEventListener("hashchange", () => change(readAddress()));
  let timer = 0;
  const writeSoon = () => {
    clearTimeout(timer);
    timer = setTimeout(writeAddress, ADDRESS_DELAY);
  };
  watchers.push({
    fields: ["plans", "compared", "pins", "best", "pair", "coloursSlices", "isDark"],
    show: writeAddress,
  });
  watchers.push({ fields: ["bounds", "target"], show: writeSoon });
}
