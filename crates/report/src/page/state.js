// What the reader has chosen, and what follows from it. A field is replaced and never changed, so that `remembered`
// notices.

/** @typedef {{label: string, spot: Spot, request: ?PickRequest}} Plan */
/** @typedef {{label: string, spot: Spot, plan: ?Plan}} Column A kept plan, or the spot that is pointed at. */

const MOST_PINNED_AT_FIRST = 8;

const state = {
  bounds: NO_BOUNDS,
  /** The objective to make best within them, or null for the knee. @type {?number} */
  best: null,
  /** The objective that is paid, and the one that is gained. @type {Pair} */
  pair: [0, 1],
  /** With three or more objectives, whether colour shows the integer solution, and not a further objective. */
  coloursSlices: false,
  /** @type {Plan[]} */
  plans: [],
  /** At most two of them. @type {Plan[]} */
  compared: [],
  /** @type {?Spot} */
  pointed: null,
  /** @type {Series[]} */
  pins: trackedSeries.slice(0, MOST_PINNED_AT_FIRST),
  /**
   * Among alternatives, the value that is wanted of each quantity, by its index among the objectives.
   * @type {(?number)[]}
   */
  target: objectives.map(() => null),
  /** Null follows the system. @type {?boolean} */
  isDark: null,
};

/** @typedef {keyof typeof state} Field */
/** @type {{fields: Field[], show: () => void}[]} */
const watchers = [];

/**
 * Shows something now, and whenever one of these fields is replaced.
 * @param {Field[]} fields @param {() => void} show
 */
function watch(fields, show) {
  watchers.push({ fields, show });
  show();
}

/** @param {Partial<typeof state>} changes */
function change(changes) {
  const changed = /** @type {Field[]} */ (Object.keys(changes)).filter((field) => changes[field] !== state[field]);
  Object.assign(state, changes);
  for (const { fields, show } of watchers) if (fields.some((field) => changed.includes(field))) show();
}

const shownParts = remembered(
  () => [state.bounds],
  () => partsWithin(state.bounds),
);
const shownCurve = remembered(
  () => [state.bounds, state.pair],
  () => projected(shownParts(), state.pair),
);
const shownSteps = remembered(
  () => [shownCurve()],
  () => stepsOf(shownCurve(), state.pair),
);

/** With three or more objectives, the one that colour and level curves show. */
const thirdObjective = () => objectives.findLastIndex((_, k) => !state.pair.includes(k));

/** What is pointed at takes the place of the second plan. @returns {Column[]} */
function shownColumns() {
  const { compared, pointed } = state;
  const kept = compared.map((plan) => ({ label: plan.label, spot: plan.spot, plan }));
  if (!pointed || compared.some((plan) => isSamePlan(plan.spot, pointed))) return kept;
  return [...kept.slice(0, 1), { label: "Here", spot: pointed, plan: null }];
}

/** @param {Spot} a @param {Spot} b */
const isSamePlan = (a, b) => a.piece === b.piece && isSamePoint(a, b);

/** A to Z, then A2 to Z2, and so on. */
function freeLabel() {
  for (let index = 0; ; index++) {
    const label = String.fromCharCode(65 + (index % 26)) + (index < 26 ? "" : Math.floor(index / 26) + 1);
    if (!state.plans.some((plan) => plan.label === label)) return label;
  }
}

/** A third plan takes the place of the second. @param {Plan} plan */
const comparedWith = (plan) => (state.compared.includes(plan) ? state.compared : [...state.compared.slice(0, 1), plan]);

/** @param {Spot} spot @param {?PickRequest} request */
function keep(spot, request = null) {
  const known = state.plans.find((plan) => isSamePlan(plan.spot, spot));
  const plan = known ?? { label: freeLabel(), spot, request };
  change({ plans: known ? state.plans : [...state.plans, plan], compared: comparedWith(plan), pointed: null });
}

/** @param {Plan} plan */
function forget(plan) {
  change({ plans: state.plans.filter((own) => own !== plan), compared: state.compared.filter((own) => own !== plan) });
}

/** @param {Series} series */
const isPinned = (series) => state.pins.some(({ key }) => key === series.key);

/** @param {Series} series */
function togglePin(series) {
  change({ pins: isPinned(series) ? state.pins.filter(({ key }) => key !== series.key) : [...state.pins, series] });
}
