// The colours of the plots. The style sheet has those of the page, and the data those of the pieces.

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const isDark = () => state.isDark ?? systemIsDark.matches;

/** Enough that a surface looks smooth. */
const SHADES = 57;

const theme = remembered(
  () => [isDark()],
  () => {
    const name = isDark() ? "dark" : "light";
    document.documentElement.dataset.theme = name;
    const style = getComputedStyle(document.documentElement);
    const [ink, paper, grid, faint, band] = ["ink", "paper", "grid", "faint", "band"].map((own) =>
      style.getPropertyValue(`--${own}`).trim(),
    );
    const { palette, ramp } = front.colours[name];
    const shades = Array.from({ length: SHADES }, (_, index) => alongRamp(ramp, index / (SHADES - 1)));
    return { ink, paper, grid, faint, band, palette, ramp, shades };
  },
);

/** @typedef {ReturnType<typeof theme>} Theme */

/** @param {string[]} ramp @param {number} share */
function alongRamp(ramp, share) {
  const place = share * (ramp.length - 1);
  const before = Math.min(Math.floor(place), ramp.length - 2);
  const channels = [1, 3, 5].map((at) => {
    const [from, to] = [before, before + 1].map((own) => parseInt(ramp[own].slice(at, at + 2), 16));
    return Math.round(from + (place - before) * (to - from));
  });
  return `rgb(${channels.join(" ")})`;
}

/** @param {Theme} colours @param {Piece} piece */
const sliceColour = ({ palette }, piece) => palette[hasSlices ? piece.group % palette.length : 0];

/** How pieces are coloured now. `depth` is from 0 at the third objective's best value to 1 at its worst. */
function colouring() {
  const [colours, third] = [theme(), thirdObjective()];
  const isShaded = third >= 0 && !state.coloursSlices;
  const depth = (/** @type {Spot} */ spot) => clamp(1 - merit(third, spot.z[third]), 0, 1);
  /** @param {Spot} spot */
  const colourAt = (spot) =>
    isShaded ? colours.shades[Math.round(depth(spot) * (SHADES - 1))] : sliceColour(colours, spot.piece);
  return { isShaded, depth, colourAt };
}

/** @typedef {{text: string, colour?: string}} Key An entry of a legend. Its colour is a CSS background. */

/** @returns {Key[]} */
function colourKeys() {
  const third = thirdObjective();
  if (!colouring().isShaded) return hasSlices ? [{ text: "colour: integer solution" }] : [];
  const { name, low, high } = objectives[third];
  const [best, worst] = (signOf(third) > 0 ? [low, high] : [high, low]).map((value) => shortValue(third, value));
  return [
    { text: `${name}, from ${best} to ${worst}`, colour: `linear-gradient(to right, ${theme().ramp.join(", ")})` },
  ];
}

/** @type {Key[]} */
const PROOF_KEYS = pieces.some((piece) => !piece.proven) ? [{ text: "dashed or ×: not proven" }] : [];
/** @type {Key[]} */
const OPEN_KEYS = pieces.some((piece) => piece.vertices.some((vertex) => vertex.open)) ? [{ text: "○ open end" }] : [];
