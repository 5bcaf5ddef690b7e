// A plot on the page: connects its buttons, the pointer and the keys to one of its views.

/**
 * @typedef {object} View
 * @property {string} name
 * @property {string} hint
 * @property {() => Key[]} keys
 * @property {() => string} showing
 * @property {(pen: Pen, from: number) => number | void} draw Returns where to go on in the next frame, if it is not done.
 * @property {(pen: Pen, spot: Spot) => ?Pair} mark Marks a plan if it is in view, and returns the place.
 * @property {(at: Pair) => ?Spot} spotNear
 * @property {() => Spot[]} [stops] What the arrow keys step through, if that is not every corner.
 * @property {(at: Pair) => void} [clickBeside]
 * @property {(start: Pair, now: Pair) => void} [brush] Takes a drag in a view that does not move.
 * @property {(start: Pair, last: Pair, now: Pair) => void} [drag]
 * @property {(at: Pair, factor: number) => void} [zoom]
 * @property {() => void} [reset]
 */

/** Returns the first of the places. @param {Pen} pen @param {Pair[]} places @returns {?Pair} */
function ringAt(pen, places) {
  for (const at of places) {
    ring(pen, at, 8, theme().paper, 4);
    ring(pen, at, 8, theme().ink, 2);
  }
  return places[0] ?? null;
}

/** @param {Key} key */
function legendEntry({ text, colour }) {
  const swatch = make("span", { className: "swatch", hidden: !colour });
  swatch.style.background = colour ?? "";
  return make("span", {}, swatch, text);
}

/** @param {Size} size @returns {Pair} */
const centreOf = ({ width, height }) => [width / 2, height / 2];

/**
 * @param {HTMLElement} section @param {(size: Size) => View[]} viewsOf @returns {(name: string) => void} Shows a view.
 */
function makeStage(section, viewsOf) {
  section.append(/** @type {HTMLTemplateElement} */ (element("plot")).content.cloneNode(true));
  section.hidden = false;
  const part = (/** @type {string} */ name) => /** @type {HTMLElement} */ (section.querySelector(`.${name}`));
  const stage = part("stage");
  const [plotPen, markPen] = [...stage.querySelectorAll("canvas")].map(
    (canvas) => /** @type {Pen} */ (canvas.getContext("2d")),
  );
  const size = { width: stage.clientWidth, height: stage.clientHeight };
  const views = viewsOf(size);
  let view = views[0];
  let frameRequest = 0;
  let hasDrawn = false;
  /** Where the last plan was marked. @type {?Pair} */
  let focus = null;

  /** @param {number} from */
  function drawFrom(from) {
    cancelAnimationFrame(frameRequest);
    stage.setAttribute("aria-busy", "true");
    frameRequest = requestAnimationFrame(() => {
      if (from === 0) plotPen.clearRect(0, 0, size.width, size.height);
      const next = view.draw(plotPen, from);
      hasDrawn = true;
      part("showing").textContent = view.showing();
      drawMarks();
      if (next) drawFrom(next);
      else stage.setAttribute("aria-busy", "false");
    });
  }

  function drawMarks() {
    if (!hasDrawn) return;
    markPen.clearRect(0, 0, size.width, size.height);
    focus = null;
    for (const plan of state.plans) {
      markPen.globalAlpha = state.compared.includes(plan) ? 1 : 0.55;
      const at = view.mark(markPen, plan.spot);
      if (at) label(markPen, plan.label, [at[0] + 10, at[1] - 11], "left", true);
      if (plan === state.compared.at(-1)) focus = at;
    }
    markPen.globalAlpha = 1;
    if (state.pointed) focus = view.mark(markPen, state.pointed);
  }

  function show() {
    const keys = [...view.keys(), ...(view.hint ? [{ text: view.hint }] : [])];
    part("legend").replaceChildren(...keys.map(legendEntry));
    tabs.forEach((tab, index) => tab.setAttribute("aria-pressed", String(views[index] === view)));
    part("zoom").hidden = !view.zoom;
    stage.setAttribute("aria-label", `Plot: ${view.name}`);
    drawFrom(0);
  }

  /** @param {string} name */
  function switchTo(name) {
    view = views.find((own) => own.name === name) ?? view;
    hasDrawn = false;
    show();
  }

  /** @type {Controls} */
  const controls = {
    view: () => view,
    redraw: () => drawFrom(0),
    zoom(factor, at = focus ?? centreOf(size)) {
      view.zoom?.(at, factor);
      drawFrom(0);
    },
    reset() {
      view.reset?.();
      drawFrom(0);
    },
  };
  const tabs = views.map(({ name }) => button(name, () => switchTo(name)));
  part("views").append(...(views.length > 1 ? tabs : []));
  part("in").onclick = () => controls.zoom(1.5);
  part("out").onclick = () => controls.zoom(1 / 1.5);
  part("reset").onclick = controls.reset;
  connectPointer(stage, controls);
  connectKeys(stage, controls);

  new ResizeObserver(() => {
    [size.width, size.height] = [stage.clientWidth, stage.clientHeight];
    for (const pen of [plotPen, markPen]) {
      [pen.canvas.width, pen.canvas.height] = [size.width * devicePixelRatio, size.height * devicePixelRatio];
      pen.scale(devicePixelRatio, devicePixelRatio);
      pen.lineJoin = "round";
    }
    drawFrom(0);
  }).observe(stage);
  watch(["bounds", "pair", "coloursSlices", "pins", "target", "isDark"], show);
  watch(["plans", "compared", "pointed"], drawMarks);
  systemIsDark.addEventListener("change", show);
  return switchTo;
}
