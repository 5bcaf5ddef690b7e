// What the pointer and the keys do in a plot.

/**
 * @typedef {object} Controls
 * @property {() => View} view
 * @property {() => void} redraw
 * @property {(factor: number, at?: Pair) => void} zoom
 * @property {() => void} reset
 */

/** A press that moves less than this many pixels is a click. */
const TREMOR = 4;
const PIXELS_FOR_A_KEY = 40;

/** @param {HTMLElement} stage @param {Controls} controls */
function connectPointer(stage, { view, redraw, zoom }) {
  /** @type {?{start: Pair, last: Pair, hasMoved: boolean}} */
  let press = null;

  /** @param {MouseEvent} event @returns {Pair} */
  function placeOf(event) {
    const { left, top } = stage.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  /** @param {Pair} at */
  function spotNear(at) {
    const spot = view().spotNear(at);
    return spot && within(state.bounds, spot);
  }

  stage.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    stage.setPointerCapture(event.pointerId);
    press = { start: placeOf(event), last: placeOf(event), hasMoved: false };
  });
  stage.addEventListener("pointermove", (event) => {
    const now = placeOf(event);
    if (!press) return change({ pointed: spotNear(now) });
    press.hasMoved ||= pixelsBetween(now, press.start) > TREMOR;
    if (!press.hasMoved) return;
    view().drag?.(press.start, press.last, now);
    view().brush?.(press.start, now);
    press.last = now;
    redraw();
  });
  stage.addEventListener("pointerup", (event) => {
    const isClick = press && !press.hasMoved;
    press = null;
    if (!isClick) return;
    const spot = spotNear(placeOf(event));
    if (spot) keep(spot);
    else view().clickBeside?.(placeOf(event));
  });
  stage.addEventListener("pointercancel", () => (press = null));
  stage.addEventListener("pointerleave", () => change({ pointed: null }));
  stage.addEventListener(
    "wheel",
    (event) => {
      if (!view().zoom) return;
      event.preventDefault();
      zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), placeOf(event));
    },
    { passive: false },
  );
}

/** An end that neighbours share is one stop. @param {Spot[]} spots */
function distinctStops(spots) {
  /** @param {Spot} a @param {Spot} b */
  const isRepeat = (a, b) => !space && a.piece.group === b.piece.group && a.z.every((value, k) => value === b.z[k]);
  return spots.filter((spot, at) => at === 0 || !isRepeat(spot, spots[at - 1]));
}

const shownStops = remembered(
  () => [shownParts()],
  () => distinctStops(shownParts().flatMap((part) => part.corners)),
);

/** @param {Spot[]} stops @param {number} count */
function pointAhead(stops, count) {
  const from = state.pointed ?? state.compared.at(-1)?.spot;
  let at = from ? stops.indexOf(from) : -1;
  if (from && at < 0) {
    const distances = stops.map(({ z }) =>
      z.reduce((sum, value, k) => sum + Math.abs(value - from.z[k]) / rangeOf(k), 0),
    );
    at = distances.indexOf(extentOf(distances)[0]);
    // From between two stops, the nearer one may already be a step in the right direction.
    if (stops[at] && Math.sign(signOf(0) * (stops[at].z[0] - from.z[0])) === Math.sign(count)) at -= Math.sign(count);
  }
  const pointed = stops[clamp(at + count, 0, stops.length - 1)] ?? null;
  change({ pointed });
  element("spoken").textContent = pointed && described(valuesAt(pointed));
}

/** @param {HTMLElement} stage @param {Controls} controls */
function connectKeys(stage, { view, redraw, zoom, reset }) {
  const stops = () => (view().stops ?? shownStops)();
  const leap = () => Math.ceil(stops().length / 20);
  /** @param {number} x @param {number} y */
  function move(x, y) {
    view().drag?.([0, 0], [0, 0], [PIXELS_FOR_A_KEY * x, PIXELS_FOR_A_KEY * y]);
    redraw();
  }
  /** @type {Record<string, () => unknown>} */
  const actions = {
    ArrowLeft: () => pointAhead(stops(), -1),
    ArrowRight: () => pointAhead(stops(), 1),
    PageUp: () => pointAhead(stops(), -leap()),
    PageDown: () => pointAhead(stops(), leap()),
    Home: () => pointAhead(stops(), -Infinity),
    End: () => pointAhead(stops(), Infinity),
    Enter: () => state.pointed && keep(state.pointed),
    Escape: () => change({ pointed: null }),
    "Shift ArrowLeft": () => move(1, 0),
    "Shift ArrowRight": () => move(-1, 0),
    "Shift ArrowUp": () => move(0, 1),
    "Shift ArrowDown": () => move(0, -1),
    "+": () => zoom(1.5),
    "-": () => zoom(1 / 1.5),
    0: reset,
  };
  stage.addEventListener("keydown", (event) => {
    const action = (event.shiftKey && actions[`Shift ${event.key}`]) || actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}
