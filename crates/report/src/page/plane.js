// Two objectives: a plot that zooms and pans.

/** With more ends in view than this, their marks would hide the line. */
const MOST_MARKED = 300;

/** @returns {View} */
function planeView() {
  /** @returns {Pair[]} */
  const whole = () => objectives.map(({ low, high }) => [low - 0.04 * (high - low), high + 0.04 * (high - low)]);
  let spans = whole();
  let [left, right, top, bottom] = [0, 1, 0, 1];
  let visible = pieces;

  /** @param {number[]} z @returns {Pair} */
  const place = (z) => [
    left + ((z[0] - spans[0][0]) / (spans[0][1] - spans[0][0])) * (right - left),
    bottom - ((z[1] - spans[1][0]) / (spans[1][1] - spans[1][0])) * (bottom - top),
  ];

  /** @param {Pair} at */
  const sharesAt = ([x, y]) => [(x - left) / (right - left), (bottom - y) / (bottom - top)];

  /** @param {Piece} piece */
  const isInView = ({ vertices }) =>
    spans.every(([low, high], k) => vertices.some(({ z }) => z[k] >= low) && vertices.some(({ z }) => z[k] <= high));

  /** Whether a piece starts where another ends. @param {Piece | undefined} before @param {Piece | undefined} after */
  const isJoint = (before, after) =>
    before?.vertices[1]?.z.every((value, k) => value === after?.vertices[0].z[k]) ?? false;

  /** @param {Pen} pen */
  function drawAxes(pen) {
    const longest = (/** @type {{text: string}[]} */ list) => 7 * Math.max(1, ...list.map(({ text }) => text.length));
    const upright = ticks(...spans[1], size.height / 80);
    [left, right, top, bottom] = [44 + longest(upright), size.width - 24, 16, size.height - 50];
    for (const { value, text } of ticks(...spans[0], (right - left) / (70 + longest(ticks(...spans[0], 8))))) {
      const [x] = place([value, 0]);
      line(pen, [[x, top], [x, bottom]], GRID);
      label(pen, text, [x, bottom + 14], "center");
    }
    for (const { value, text } of upright) {
      const [, y] = place([0, value]);
      line(pen, [[left, y], [right, y]], GRID);
      label(pen, text, [left - 8, y], "right");
    }
    line(pen, [[left, top], [left, bottom], [right, bottom]], INK);
    label(pen, titleOf(objectives[0]), [(left + right) / 2, size.height - 14], "center", true);
    pen.save();
    pen.rotate(-Math.PI / 2);
    label(pen, titleOf(objectives[1]), [-(top + bottom) / 2, 20], "center", true);
    pen.restore();
  }

  /** A canvas misdraws a line that runs far outside it. @param {Pair} from @param {Pair} to @returns {Pair[]} */
  function cropped(from, to) {
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    const room = (size.width + size.height) / length;
    if (room >= 1) return [from, to];
    const { along } = nearestOn([size.width / 2, size.height / 2], from, to);
    const shares = [Math.max(0, along - room), Math.min(1, along + room)];
    return shares.map((share) => [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]);
  }

  /** Neighbours of one colour are one line, without the joints that are under a pixel apart. @param {Pen} pen */
  function drawSegments(pen) {
    /** @type {Pair[]} */
    let run = [];
    visible.forEach((piece, at) => {
      if (piece.vertices.length < 2) return;
      const [from, to] = cropped(place(piece.vertices[0].z), place(piece.vertices[1].z));
      const next = visible[at + 1];
      const goesOn = isJoint(piece, next) && next.colour === piece.colour && next.proven === piece.proven;
      if (run.length === 0) run.push(from);
      const last = run[run.length - 1];
      if (!goesOn || Math.abs(to[0] - last[0]) + Math.abs(to[1] - last[1]) > 1) run.push(to);
      if (goesOn) return;
      pen.lineCap = piece.proven ? "round" : "butt";
      line(pen, run, piece.colour, piece.proven ? 2.5 : 1.5, !piece.proven);
      run = [];
    });
  }

  /** @param {Pen} pen */
  function drawEnds(pen) {
    const ends = visible.flatMap((piece) => {
      const neighbours = [isJoint(pieces[piece.index - 1], piece), isJoint(piece, pieces[piece.index + 1])];
      return piece.vertices.map((vertex, end) => ({ piece, vertex, isInner: neighbours[end] }));
    });
    const outer = ends.filter((end) => !end.isInner);
    for (const { piece, vertex, isInner } of ends.length <= MOST_MARKED ? ends : outer) {
      if (piece.vertices.length > 1 && outer.length > MOST_MARKED) continue;
      dot(pen, place(vertex.z), isInner ? 2.5 : radiusFor(4 * outer.length - 150), piece, vertex.open);
    }
  }

  /** Where missing points may be: between the front and its lower bound. @param {Pen} pen */
  function drawBand(pen) {
    pen.beginPath();
    for (const polygon of front.band) {
      polygon.map(place).forEach(([x, y], index) => (index === 0 ? pen.moveTo(x, y) : pen.lineTo(x, y)));
      pen.closePath();
    }
    pen.fillStyle = front.bandColour;
    pen.fill();
  }

  /** The boundary of what the front dominates, across each gap. @param {Pen} pen */
  function drawSteps(pen) {
    for (const piece of visible) {
      const from = pieces[piece.index - 1]?.vertices.at(-1)?.z;
      if (!from) continue;
      const [start, end] = [place(from), place(piece.vertices[0].z)];
      if (front.content === "front") {
        line(pen, cropped(start, [end[0], start[1]]), "#c5cad3");
        line(pen, cropped([end[0], start[1]], end), "#c5cad3");
      } else if (front.content === "extreme points") {
        line(pen, cropped(start, end), "#c5cad3");
      }
    }
  }

  return {
    name: "Plot",
    hint: `Scroll to zoom, and drag to pan.${front.band.length > 0 ? " Any missing point is in the shaded band." : ""}`,
    draw(pen) {
      drawAxes(pen);
      visible = pieces.filter(isInView);
      pen.save();
      pen.beginPath();
      pen.rect(left, top, right - left, bottom - top);
      pen.clip();
      drawBand(pen);
      if (visible.length <= 2 * MOST_MARKED) drawSteps(pen);
      drawSegments(pen);
      drawEnds(pen);
      pen.restore();
    },
    mark: (_, spot) => place(valuesAt(spot)),
    spotNear: (at) => nearestSpot(at, visible, place),
    drag(_, last, now) {
      const [before, after] = [sharesAt(last), sharesAt(now)];
      spans = spans.map(([low, high], k) => {
        const move = (before[k] - after[k]) * (high - low);
        return [low + move, high + move];
      });
    },
    zoom(at, factor) {
      const shares = sharesAt(at);
      /** @type {Pair[]} */
      const zoomed = spans.map(([low, high], k) => {
        const [centre, length] = [low + shares[k] * (high - low), (high - low) / factor];
        return [centre - shares[k] * length, centre + (1 - shares[k]) * length];
      });
      const fits = (/** @type {Pair} */ [low, high], /** @type {number} */ k) => {
        const range = objectives[k].high - objectives[k].low;
        return high - low > 1e-11 * (Math.abs(high) + range) && high - low < 20 * range;
      };
      if (zoomed.every(fits)) spans = zoomed;
    },
    reset() {
      spans = whole();
    },
    showing: () => `${visible.length.toLocaleString("en")} of ${counted(pieces.length, "piece")} in view`,
  };
}
