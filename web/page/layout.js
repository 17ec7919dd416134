// Places the cards as a tidy tree: each subtree as close to its left sibling as their outlines allow.

import { FOOT } from './cards.js';
import { childrenOf, data, subtreeEnd } from './data.js';
import { state } from './state.js';

/**
 * @typedef {{x: number, y: number, depth: number, card: import('./cards.js').Card}} Placed
 *   `x` is the card's centre and `y` its top.
 * @typedef {{left: number[], right: number[], shift: number}} Outline
 *   A subtree's edges on each level, deepest first, less `shift`.
 */

const SIBLING_GAP = 22;
export const LEVEL_GAP = 30;

/**
 * @param {(node: number) => import('./cards.js').Card} measure
 * @returns {Map<number, Placed>} The nodes that are not folded away, in preorder.
 */
export function layOut(measure) {
  /** @type {Map<number, Placed>} */
  const placed = new Map();
  /** @type {number[]} */
  const heights = [];
  for (
    let node = 0;
    node < data.nodes.length;
    node = state.folded.has(node) ? subtreeEnd[node] : node + 1
  ) {
    const depth = (placed.get(data.nodes[node].parent ?? -1)?.depth ?? -1) + 1;
    const card = measure(node);
    placed.set(node, { x: 0, y: 0, depth, card });
    heights[depth] = Math.max(heights[depth] ?? 0, card.height);
  }
  placeRelatively(placed);
  for (const [node, it] of placed) {
    const parent = placed.get(data.nodes[node].parent ?? -1);
    it.x += parent?.x ?? 0;
    it.y = parent ? parent.y + heights[parent.depth] + FOOT + LEVEL_GAP : 0;
  }
  return placed;
}

/**
 * Sets each `x` from the parent's centre, working from the leaves up.
 * @param {Map<number, Placed>} placed
 */
function placeRelatively(placed) {
  /** The outlines of the subtrees that wait for their parent. @type {Outline[]} */
  const waiting = [];
  for (const [node, { card }] of [...placed].reverse()) {
    const children = childrenOf[node].flatMap((child) => placed.get(child) ?? []);
    /** @type {Outline} */
    let outline = { left: [], right: [], shift: 0 };
    for (const child of children) {
      const next = /** @type {Outline} */ (waiting.pop());
      child.x = distanceNeeded(outline, next);
      next.shift += child.x;
      outline = mergeOutlines(outline, next);
    }
    const middle = (children.at(-1)?.x ?? 0) / 2;
    children.forEach((child) => {
      child.x -= middle;
    });
    outline.shift -= middle;
    outline.left.push(-card.width / 2 - outline.shift);
    outline.right.push(card.width / 2 - outline.shift);
    waiting.push(outline);
  }
}

/**
 * @param {Outline} a
 * @param {Outline} b
 * @returns {number} How far `b` must move to clear `a`.
 */
function distanceNeeded(a, b) {
  let distance = 0;
  for (let level = 1; level <= Math.min(a.right.length, b.left.length); level++) {
    const overlap =
      a.right[a.right.length - level] + a.shift - b.left[b.left.length - level] - b.shift;
    distance = Math.max(distance, overlap + SIBLING_GAP);
  }
  return distance;
}

/**
 * Writes the shallower outline into the deeper, which keeps the layout linear.
 * @param {Outline} a
 * @param {Outline} b
 * @returns {Outline}
 */
function mergeOutlines(a, b) {
  const [deep, shallow, side] =
    a.left.length > b.left.length
      ? [a, b, /** @type {const} */ ('right')]
      : [b, a, /** @type {const} */ ('left')];
  const skipped = deep[side].length - shallow[side].length;
  shallow[side].forEach((edge, level) => {
    deep[side][skipped + level] = edge + shallow.shift - deep.shift;
  });
  return deep;
}
