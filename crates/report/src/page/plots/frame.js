// Two axes that zoom and pan, for the plots in a plane.

/**
 * @typedef {object} Ruler
 * @property {string} title
 * @property {Pair} span All that it shows at first.
 * @property {boolean} [isLogarithmic] Its values are then powers of ten.
 */

/** @param {Pair} span @returns {Pair} */
function padded([low, high], share = 0.04) {
  if (low > high) return [0, 1];
  const room = high - low > 1e-12 * Math.abs(high) ? share * (high - low) : Math.abs(high) / 10 || 1;
  return [low - room, high + room];
}

/** @param {number} k @returns {Ruler} */
const rulerOf = (k) => ({ title: titleOf(k), span: padded(objectives[k].view, front.band.length > 0 ? 0.1 : 0.04) });

/** @param {Ruler} ruler @param {Pair} span @param {number} count */
function ticksOn(ruler, [low, high], count) {
  const even = ticks(low, high, count);
  if (!ruler.isLogarithmic) return even;
  const powers = even.filter(({ value }) => Number.isInteger(value));
  if (powers.length > 1) return powers.map(({ value }) => ({ value, text: short(10 ** value, 3) }));
  return ticks(10 ** low, 10 ** high, count).map(({ value, text }) => ({ value: Math.log10(value), text }));
}

/** @param {Size} size @param {() => Ruler[]} rulers It starts again with each new list. */
function makeFrame(size, rulers) {
  const box = { left: 0, right: 1, top: 0, bottom: 1 };
  const zoomed = remembered(
    () => [rulers()],
    () => ({ spans: rulers().map((ruler) => ruler.span) }),
  );
  let spans = zoomed().spans;

  /** @param {number} x @param {number} y @returns {Pair} */
  const place = (x, y) => [
    box.left + ((x - spans[0][0]) / (spans[0][1] - spans[0][0])) * (box.right - box.left),
    box.bottom - ((y - spans[1][0]) / (spans[1][1] - spans[1][0])) * (box.bottom - box.top),
  ];

  /** @param {Pair} at */
  const sharesAt = ([x, y]) => [(x - box.left) / (box.right - box.left), (box.bottom - y) / (box.bottom - box.top)];

  /** @param {{text: string}[]} list */
  const longest = (list) => LETTER * Math.max(1, ...list.map(({ text }) => text.length));

  /** @param {Pen} pen */
  function drawAxes(pen) {
    const [[across, up], { ink, grid }] = [rulers(), theme()];
    spans = zoomed().spans;
    const upright = ticksOn(up, spans[1], size.height / 70);
    Object.assign(box, {
      left: 36 + Math.max(30, longest(upright)),
      right: size.width - 16,
      top: 10,
      bottom: size.height - 42,
    });
    const { left, right, top, bottom } = box;
    for (const { value, text } of ticksOn(
      across,
      spans[0],
      (right - left) / (45 + 1.3 * longest(ticks(...spans[0], 8))),
    )) {
      const [x] = place(value, 0);
      line(
        pen,
        [
          [x, top],
          [x, bottom],
        ],
        grid,
      );
      wholeLabel(pen, text, [x, bottom + 12], "center");
    }
    for (const { value, text } of upright) {
      const [, y] = place(0, value);
      line(
        pen,
        [
          [left, y],
          [right, y],
        ],
        grid,
      );
      label(pen, text, [left - 6, y], "right");
    }
    line(
      pen,
      [
        [left, top],
        [left, bottom],
        [right, bottom],
      ],
      ink,
    );
    label(pen, fitted(across.title, right - left), [(left + right) / 2, size.height - 11], "center", true);
    pen.save();
    pen.rotate(-Math.PI / 2);
    label(pen, fitted(up.title, size.height), [-size.height / 2, 16], "center", true);
    pen.restore();
  }

  return {
    box,
    place,
    spans: () => spans,
    /** @param {Pair} at */
    valuesAt: (at) => sharesAt(at).map((share, axis) => spans[axis][0] + share * (spans[axis][1] - spans[axis][0])),
    /** The length of a pixel along the foot. */
    pixel: () => (spans[0][1] - spans[0][0]) / (box.right - box.left),
    /** @param {Pair} at */
    holds: (at) => sharesAt(at).every((share) => share >= 0 && share <= 1),
    /** Draws the axes, and then what is inside them. @param {Pen} pen @param {() => void} drawInside */
    draw(pen, drawInside) {
      drawAxes(pen);
      pen.save();
      pen.beginPath();
      pen.rect(box.left, box.top, box.right - box.left, box.bottom - box.top);
      pen.clip();
      drawInside();
      pen.restore();
    },
    /** What a view needs to move. */
    moves: {
      /** @param {Pair} _ @param {Pair} last @param {Pair} now */
      drag(_, last, now) {
        const [before, after] = [sharesAt(last), sharesAt(now)];
        zoomed().spans = zoomed().spans.map(([low, high], axis) => {
          const move = (before[axis] - after[axis]) * (high - low);
          return [low + move, high + move];
        });
      },
      /** @param {Pair} at @param {number} factor */
      zoom(at, factor) {
        const shares = sharesAt(at);
        /** @type {Pair[]} */
        const wanted = zoomed().spans.map(([low, high], axis) => {
          const [centre, length] = [low + shares[axis] * (high - low), (high - low) / factor];
          return [centre - shares[axis] * length, centre + (1 - shares[axis]) * length];
        });
        const fits = wanted.every(([low, high], axis) => {
          const whole = rulers()[axis].span[1] - rulers()[axis].span[0];
          return high - low > 1e-11 * (Math.abs(high) + whole) && high - low < 20 * whole;
        });
        if (fits) zoomed().spans = wanted;
      },
      reset() {
        zoomed().spans = rulers().map((ruler) => ruler.span);
      },
    },
  };
}

/** @typedef {ReturnType<typeof makeFrame>} Frame */

/** A line for each bound on the objectives along the axes. @param {Pen} pen @param {Frame} frame @param {Pair} axes */
function drawBounds(pen, { place, box }, axes) {
  for (const end of state.bounds[axes[0]].filter(Number.isFinite)) {
    const [x] = place(end, 0);
    line(
      pen,
      cropped([
        [x, box.top],
        [x, box.bottom],
      ]),
      theme().ink,
      1,
      DOTTED,
    );
  }
  for (const end of state.bounds[axes[1]].filter(Number.isFinite)) {
    const [, y] = place(0, end);
    line(
      pen,
      cropped([
        [box.left, y],
        [box.right, y],
      ]),
      theme().ink,
      1,
      DOTTED,
    );
  }
}
