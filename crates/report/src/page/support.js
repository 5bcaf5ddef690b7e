// Small tools that know nothing of fronts. Names from the model only ever become text nodes.

/** @typedef {[number, number]} Pair */

/** @param {string} id */
const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {...(string | Node)} children
 */
function make(tag, properties, ...children) {
  const node = document.createElement(tag);
  Object.assign(node, properties);
  node.append(...children);
  return node;
}

/** @param {string} text @param {() => void} onclick @param {Partial<HTMLButtonElement>} properties */
const button = (text, onclick, properties = {}) => make("button", { type: "button", onclick, ...properties }, text);

/** @param {(string | Node)[]} heads */
const headRow = (heads) => make("tr", {}, ...heads.map((head) => make("th", { scope: "col" }, head)));

/**
 * Replaces a node's children. The focus moves to the new control with the same id, or else to the node.
 * @param {HTMLElement} node @param {Node[]} children
 */
function refill(node, children) {
  const focused = node.contains(document.activeElement) ? document.activeElement : null;
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  node.replaceChildren(fragment);
  if (!focused) return;
  node.tabIndex = -1;
  (document.getElementById(focused.id) ?? node).focus({ preventScroll: true });
}

/** @param {number} value @param {number} low @param {number} high */
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** @param {number[]} a @param {number[]} b */
const dotProduct = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);

/** The least and the greatest, passing over NaN. @param {Iterable<number>} values @returns {Pair} */
function extentOf(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/**
 * How many items pass a test, in a list where those that do come first.
 * @template Item
 * @param {Item[]} items @param {(item: Item) => boolean} test
 */
function partitionPoint(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * A value that is computed again only when one of its inputs is replaced.
 * @template Value
 * @param {() => unknown[]} inputs @param {() => Value} compute @returns {() => Value}
 */
function remembered(inputs, compute) {
  /** @type {?{inputs: unknown[], value: Value}} */
  let last = null;
  return () => {
    const now = inputs();
    if (!last || last.inputs.some((input, at) => input !== now[at])) last = { inputs: now, value: compute() };
    return last.value;
  };
}
