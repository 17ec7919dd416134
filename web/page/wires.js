// Routes arrows around the cards: upright in the gaps beside them, and level between the levels.

import { arrowThrough, svg } from './dom.js';

/**
 * @typedef {import('./layout.js').Placed} Placed
 * @typedef {{at: Placed, y: number}} Port A row of a card, which an arrow may join on either side.
 * @typedef {{kind: string, from: Port, to: Port}} Wire
 */

/** How far from a card or a floor the first lane runs, and how far apart the lanes are. */
const [BESIDE, BELOW, LANE_GAP, LANES] = [11, 6, 4, 3];
/** A lane through a level keeps this far from its cards. */
const CLEARANCE = 5;

/**
 * The tree's own edges. They bend only between levels, where no card is.
 * @param {import('./layout.js').Layout} layout
 * @returns {SVGElement}
 */
export function drawBranches({ placed, floors }) {
  const centre = (/** @type {Placed} */ { x, card }) => x + card.width / 2;
  const branch = (/** @type {Placed} */ it) => {
    const { parent } = it;
    if (!parent) return '';
    const [from, to, floor] = [centre(parent), centre(it), floors[parent.level]];
    return `M${from} ${parent.y + parent.card.height}V${floor}C${from} ${it.y - 4} ${to} ${floor + 4} ${to} ${it.y}`;
  };
  return svg('path', { class: 'branch', d: placed.map(branch).join('') });
}

/**
 * @param {Wire[]} wires The most important first.
 * @param {import('./layout.js').Layout} layout
 * @returns {SVGElement[]}
 */
export function drawWires(wires, layout) {
  /** For each gap, the arrows that run in it. @type {Map<string, string[]>} */
  const users = new Map();
  return wires
    .map((wire) => {
      // Arrows of a kind to one place share their lanes, and so flow together.
      const name = `${wire.kind} ${wire.to.at.card.key} ${wire.to.y}`;
      const lane = (/** @type {string} */ gap) => {
        const names = [...new Set([...(users.get(gap) ?? []), name])];
        users.set(gap, names);
        return (names.indexOf(name) % LANES) * LANE_GAP;
      };
      return arrowThrough(wire.kind, route(wire, layout, lane));
    })
    .reverse();
}

/**
 * @param {Wire} wire
 * @param {import('./layout.js').Layout} layout
 * @param {(gap: string) => number} lane
 * @returns {[number, number][]}
 */
function route({ from, to }, { placed, floors }, lane) {
  const [a, b] = [from.at, to.at];
  const [leave, enter] = sidesFor(a, b);
  const edge = (/** @type {Placed} */ it, /** @type {number} */ side) =>
    it.x + (side > 0 ? it.card.width : 0);
  const beside = (/** @type {Placed} */ it, /** @type {number} */ side) =>
    edge(it, side) + side * (BESIDE + lane(`${it.card.key} ${side}`));
  const goal = beside(b, enter);
  const between = (/** @type {Placed} */ it) =>
    it.level === a.level && Math.min(a.x, b.x) < it.x && it.x < Math.max(a.x, b.x);
  const direct = a.level === b.level && !placed.some(between);
  let x = direct ? goal : beside(a, leave);
  /** @type {[number, number][]} */
  const points = [
    [edge(a, leave), from.y],
    [x, from.y],
  ];
  for (const [floor, next] of direct ? [] : crossings(a.level, b.level)) {
    const isAhead = (/** @type {Placed} */ { level }) =>
      level === next || (level - next) * (level - b.level) < 0;
    const cards = placed.filter(({ level }) => level === next);
    // An arrow that must turn anyway goes all the way, if nothing more is in its path then.
    const arrives = next === b.level || (!isFree(cards, x) && isFree(placed.filter(isAhead), goal));
    const onward = arrives ? goal : freeLane(cards, x, goal);
    const y = onward === x ? 0 : floors[floor] + BELOW + lane(`${floor}`);
    if (onward !== x) points.push([x, y], [onward, y]);
    x = onward;
  }
  return [...points, [goal, to.y], [edge(b, enter), to.y]];
}

/**
 * The sides to leave and to enter by: -1 for left, 1 for right.
 * @param {Placed} a
 * @param {Placed} b
 * @returns {[number, number]}
 */
function sidesFor(a, b) {
  const gap = a.level === b.level ? 0 : 2 * BESIDE;
  if (a.x + a.card.width + gap <= b.x) return [1, -1];
  if (b.x + b.card.width + gap <= a.x) return [-1, 1];
  // As in the textbooks: down on the left and up on the right.
  return a.level < b.level ? [-1, -1] : [1, 1];
}

/**
 * The floors on the way from one level to another, each with the level that comes after it.
 * @param {number} from
 * @param {number} to
 * @returns {[number, number][]}
 */
function crossings(from, to) {
  if (from === to) return [[from, to]];
  return Array.from({ length: Math.abs(to - from) }, (_, count) =>
    from < to ? [from + count, from + count + 1] : [from - count - 1, from - count - 1],
  );
}

/**
 * Where to pass through a level: with the least detour, and as straight on as can be.
 * @param {Placed[]} cards
 * @param {number} x
 * @param {number} goal
 * @returns {number}
 */
function freeLane(cards, x, goal) {
  const beside = cards.flatMap((it) => [it.x - CLEARANCE, it.x + it.card.width + CLEARANCE]);
  const detour = (/** @type {number} */ at) => Math.abs(at - x) + Math.abs(goal - at);
  const lanes = [x, goal, ...beside].filter((at) => isFree(cards, at));
  return lanes.sort((p, q) => detour(p) - detour(q) || Math.abs(p - x) - Math.abs(q - x))[0];
}

/** @param {Placed[]} cards @param {number} x @returns {boolean} */
function isFree(cards, x) {
  return cards.every((it) => x <= it.x - CLEARANCE || it.x + it.card.width + CLEARANCE <= x);
}
