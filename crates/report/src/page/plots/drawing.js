// Lines, marks and text on a canvas.

/** @typedef {CanvasRenderingContext2D} Pen */
/** @typedef {{width: number, height: number}} Size */
/** @typedef {{colour: string, width: number, dash: number[]}} Stroke */

/** @type {number[]} */
const SOLID = [];
const DASHED = [5, 4];
const DOTTED = [2, 3];

/** With more ends in view than this, their marks would hide the line. */
const MOST_MARKED = 300;

/** A canvas misdraws a line that runs farther outside it than this. */
const FARTHEST = 5000;

/** @param {Pen} pen @param {Pair[]} places */
function trace(pen, places) {
  pen.beginPath();
  for (const [x, y] of places) pen.lineTo(x, y);
}

/** @param {Pen} pen @param {Pair[]} places @param {string | CanvasGradient} colour */
function line(pen, places, colour, width = 1, dash = SOLID) {
  trace(pen, places);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(dash);
  pen.stroke();
}

/** @param {Pair} place */
const isNear = (place) => Math.abs(place[0]) <= FARTHEST && Math.abs(place[1]) <= FARTHEST;

/** The part of a segment or a polygon that is near the canvas. @param {Pair[]} places */
function cropped(places) {
  if (places.every(isNear)) return places;
  for (const [axis, sign] of [
    [0, 1],
    [0, -1],
    [1, 1],
    [1, -1],
  ]) {
    const isInside = (/** @type {Pair} */ place) => sign * place[axis] <= FARTHEST;
    places = places.flatMap((place, at, all) => {
      const next = all[at + 1] ?? (all.length > 2 ? all[0] : place);
      const kept = isInside(place) ? [place] : [];
      if (isInside(place) === isInside(next)) return kept;
      const [inner, outer] = isInside(place) ? [place, next] : [next, place];
      const along = (sign * FARTHEST - inner[axis]) / (outer[axis] - inner[axis]);
      /** @type {Pair} */
      const edge = [inner[0] + along * (outer[0] - inner[0]), inner[1] + along * (outer[1] - inner[1])];
      edge[axis] = sign * FARTHEST;
      return [...kept, edge];
    });
  }
  return places;
}

/**
 * Draws many segments. Neighbours with one stroke become one line, without the joints that are under a pixel apart.
 * @param {Pen} pen
 */
function tracer(pen) {
  /** @type {Pair[]} */
  let run = [];
  /** @type {Pair} */
  let end = [NaN, NaN];
  /** @type {Stroke} */
  let stroke = { colour: "", width: 0, dash: SOLID };
  const isClose = (/** @type {Pair} */ a, /** @type {Pair} */ b) => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) < 1;

  function finish() {
    pen.lineCap = stroke.dash === SOLID ? "round" : "butt";
    if (run.length > 0) line(pen, [...run, end], stroke.colour, stroke.width, stroke.dash);
    pen.lineCap = "butt";
    run = [];
  }

  /** @param {Pair} from @param {Pair} to @param {string} colour @param {number} width @param {number[]} dash */
  function add(from, to, colour, width, dash) {
    if (!isNear(from) || !isNear(to)) [from, to] = cropped([from, to]);
    if (!to) return;
    if (
      run.length === 0 ||
      !isClose(from, end) ||
      colour !== stroke.colour ||
      width !== stroke.width ||
      dash !== stroke.dash
    ) {
      finish();
      run = [from];
      stroke = { colour, width, dash };
    }
    if (!isClose(to, run[run.length - 1])) run.push(to);
    end = to;
  }
  return { add, finish };
}

/**
 * A disc, a ring for an open end, or a cross if it is not proven.
 * @param {Pen} pen @param {Pair} at @param {number} radius @param {string} colour
 */
function dot(pen, [x, y], radius, colour, isProven = true, isOpen = false) {
  if (!isProven && !isOpen) {
    for (const side of [radius, -radius])
      line(
        pen,
        [
          [x - radius, y - side],
          [x + radius, y + side],
        ],
        colour,
        1.4,
      );
    return;
  }
  pen.fillStyle = isOpen ? theme().paper : colour;
  if (radius < 2) return pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
  if (isOpen) ring(pen, [x, y], radius, colour, 1.5);
}

/** @param {Pen} pen @param {Pair} at @param {number} radius @param {string} colour @param {number} width */
function ring(pen, [x, y], radius, colour, width) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.setLineDash(SOLID);
  pen.stroke();
}

/** @param {number} count */
const radiusFor = (count) => (count > 4000 ? 1.2 : count > 250 ? 2.5 : 4);

/** About the width of a character in a label. */
const LETTER = 7.5;

/** Long names often differ at their ends, so the middle is left out. @param {string} text @param {number} width */
function fitted(text, width) {
  const [letters, room] = [[...text], Math.max(7, Math.floor(width / LETTER))];
  const half = (room - 1) >> 1;
  return letters.length <= room ? text : `${letters.slice(0, half).join("")}…${letters.slice(-half).join("")}`;
}

/** @param {number} k */
const titleOf = (k) => (space ? objectives[k].name : `${objectives[k].name} (${objectives[k].sense})`);

/** @param {Pen} pen @param {string} text @param {Pair} at @param {CanvasTextAlign} align */
function label(pen, text, [x, y], align, isTitle = false) {
  pen.font = `${isTitle ? "600 " : ""}12px system-ui, sans-serif`;
  pen.textAlign = align;
  pen.textBaseline = "middle";
  pen.setLineDash(SOLID);
  pen.strokeStyle = theme().paper;
  pen.lineWidth = 3;
  pen.strokeText(text, x, y);
  pen.fillStyle = theme().ink;
  pen.fillText(text, x, y);
}

/**
 * The same, moved sideways if the canvas would cut it off.
 * @param {Pen} pen @param {string} text @param {Pair} at @param {CanvasTextAlign} align
 */
function wholeLabel(pen, text, [x, y], align, isTitle = false) {
  pen.font = `${isTitle ? "600 " : ""}12px system-ui, sans-serif`;
  const { width } = pen.measureText(text);
  const left = x - (align === "left" ? 0 : align === "right" ? width : width / 2);
  label(pen, text, [clamp(left, 2, pen.canvas.clientWidth - width - 2), y], "left", isTitle);
}
