// Places cards as a tidy tree: each subtree as close to its left sibling as their outlines allow.

/**
 * @typedef {{card: import('./cards.js').Card, margin: number, children: Subtree[]}} Subtree
 *   The margin beside a card is room for arrows.
 * @typedef {{card: import('./cards.js').Card, x: number, y: number, level: number,
 *   parent: Placed | null}} Placed `x` and `y` are the card's top left corner.
 * @typedef {{placed: Placed[], floors: number[], width: number, height: number}} Layout
 *   No card of a level reaches below its floor.
 * @typedef {[number, number][]} Outline A subtree's edges on each level, from its root's centre.
 */

export const LEVEL_GAP = 22;

/** @param {Subtree} tree @returns {Layout} */
export function layOut(tree) {
  /** Each centre, from its parent's. @type {Map<Subtree, number>} */
  const offsets = new Map();
  const outline = outlineOf(tree, offsets);
  const [left, right] = [
    Math.min(...outline.map(([x]) => x)),
    Math.max(...outline.map(([, x]) => x)),
  ];
  /** @type {Layout} */
  const layout = { placed: [], floors: [], width: right - left, height: -LEVEL_GAP };
  /** @type {{subtree: Subtree, centre: number, parent: Placed | null}[]} */
  let row = [{ subtree: tree, centre: -left, parent: null }];
  for (let level = 0; row.length > 0; level++) {
    const y = layout.height + LEVEL_GAP;
    layout.height = y + Math.max(...row.map(({ subtree }) => subtree.card.height));
    layout.floors.push(layout.height);
    row = row.flatMap(({ subtree: { card, children }, centre, parent }) => {
      const it = { card, x: Math.round(centre - card.width / 2), y, level, parent };
      layout.placed.push(it);
      return children.map((subtree) => ({
        subtree,
        centre: centre + (offsets.get(subtree) ?? 0),
        parent: it,
      }));
    });
  }
  return layout;
}

/**
 * Spaces the children out, and centres their parent above them.
 * @param {Subtree} tree
 * @param {Map<Subtree, number>} offsets
 * @returns {Outline}
 */
function outlineOf({ card, margin, children }, offsets) {
  /** @type {Outline} */
  const below = [];
  const places = children.map((child) => {
    const next = outlineOf(child, offsets);
    const overlaps = below.slice(0, next.length).map(([, right], level) => right - next[level][0]);
    const place = Math.max(0, ...overlaps);
    next.forEach(([left, right], level) => {
      below[level] = [below[level]?.[0] ?? left + place, right + place];
    });
    return place;
  });
  const [middle, half] = [(places.at(-1) ?? 0) / 2, card.width / 2 + margin];
  children.forEach((child, index) => offsets.set(child, places[index] - middle));
  /** @type {Outline} */
  const centred = below.map(([left, right]) => [left - middle, right - middle]);
  return [[-half, half], ...centred];
}
