// The tree pane.

import { CHIP, TITLE, drawCard } from './cards.js';
import { childrenOf, data } from './data.js';
import { byId, clamp, clicked, svg } from './dom.js';
import { LEAST_SHRINKING, foldToFit } from './folding.js';
import { readsOf, spotlight } from './spotlight.js';
import { isKnown, nodeInHand, pick, select, state } from './state.js';
import { drawBranches, drawWires } from './wires.js';

/** @typedef {import('./layout.js').Placed} Placed */

/** The room around the tree, which also holds the arrows below its last level. */
const [RIM, FOOT] = [6, 18];
const MOST_READS = 12;
const GLIDE = { duration: 220, easing: 'ease-out' };

/** Where each card was last drawn. @type {Map<string, string>} */
let lastPlaces = new Map();

export function buildTree() {
  const pane = byId('tree-scroll');
  let dragged = 0;
  pane.addEventListener('pointerdown', () => (dragged = 0));
  pane.addEventListener('pointermove', ({ buttons, pointerType, movementX, movementY }) => {
    if (buttons !== 1 || pointerType !== 'mouse') return;
    dragged += Math.abs(movementX) + Math.abs(movementY);
    pane.scrollBy(-movementX, -movementY);
  });
  pane.addEventListener('click', (event) => {
    // A click that slips a little is still a click.
    if (dragged > 5) return;
    const [step, node] = ['step', 'node'].map((name) => clicked(event, name));
    if (step !== null) pick(step);
    if (node !== null) select(node);
  });
}

/** @param {'left' | 'down' | 'up' | 'right'} way */
export function walkTree(way) {
  const node = nodeInHand();
  if (node === null) return select(0);
  const { parent } = data.nodes[node];
  const siblings = parent === null ? [node] : childrenOf[parent];
  const place = siblings.indexOf(node);
  const next = {
    left: siblings[place - 1],
    down: childrenOf[node][0],
    up: parent,
    right: siblings[place + 1],
  };
  select(next[way] ?? node);
}

export function renderTree() {
  if (state.view !== 'evaluation') return;
  const [pane, light] = [byId('tree-scroll'), spotlight()];
  // The tree's text grows with the page's. Scroll bars must not change what is drawn.
  const zoom =
    state.zoom *
    Math.max(1, parseFloat(getComputedStyle(document.documentElement).fontSize) / 14.5);
  const room = {
    width: pane.offsetWidth / zoom - 2 * RIM,
    height: pane.offsetHeight / zoom - RIM - FOOT,
  };
  const layout = foldToFit(light, room);
  const needed = Math.min(room.width / layout.width, room.height / layout.height) - 0.003;
  const scale = zoom * (needed > 0.997 || state.wholeTree ? 1 : clamp(needed, LEAST_SHRINKING, 1));
  const width = Math.max(layout.width + 2 * RIM, Math.floor(pane.offsetWidth / scale) - 1);
  const [left, height] = [Math.round((width - layout.width) / 2), layout.height + RIM + FOOT - 1];
  const size = { viewBox: `0 0 ${width} ${height}`, width: width * scale, height: height * scale };
  Object.entries(size).forEach(([name, value]) => byId('tree').setAttribute(name, String(value)));

  const shift = `translate(${left} ${RIM})`;
  const lines = [drawBranches(layout), ...drawWires(wiresOf(layout.placed, light), layout)];
  const cards = layout.placed.map(({ card, x, y }) =>
    svg(
      'g',
      { class: 'card', transform: `translate(${left + x} ${RIM + y})`, 'data-key': card.key },
      ...drawCard(card, light),
    ),
  );
  const wiring = svg('g', { transform: shift }, ...lines);
  byId('tree').replaceChildren(...cards, wiring);
  centreOn(
    pane,
    cards.find((card) => card.dataset.key === `${light.node ?? 0}`),
  );
  glide(cards, wiring);
}

/**
 * Scrolls a tree that is larger than its pane, if the card is out of sight.
 * @param {HTMLElement} pane
 * @param {SVGElement | undefined} card
 */
function centreOn(pane, card) {
  if (!card) return;
  const [box, view] = [card.getBoundingClientRect(), pane.getBoundingClientRect()];
  const middle = (/** @type {DOMRect} */ it) => [it.x + it.width / 2, it.y + it.height / 2];
  const [dx, dy] = middle(box).map((at, axis) => at - middle(view)[axis]);
  pane.scrollBy(
    box.left < view.left || box.right > view.right ? dx : 0,
    box.top < view.top || box.bottom > view.bottom ? dy : 0,
  );
}

/**
 * Lets the eye follow the cards to their new places.
 * @param {SVGElement[]} cards
 * @param {SVGElement} wiring
 */
function glide(cards, wiring) {
  const placeOf = (/** @type {SVGElement} */ card) =>
    String(card.getAttribute('transform')).replace(' ', 'px, ').replace(')', 'px)');
  const before = lastPlaces;
  lastPlaces = new Map(cards.map((card) => [card.dataset.key ?? '', placeOf(card)]));
  const moved = [...lastPlaces].some(
    ([key, place]) => before.has(key) && before.get(key) !== place,
  );
  if (!moved || state.wholeTree || matchMedia('(prefers-reduced-motion: reduce)').matches) return;
  for (const card of [...cards, wiring]) {
    const from = before.get(card.dataset.key ?? '');
    card.animate(from ? { transform: [from, placeOf(card)] } : { opacity: [0, 0, 1] }, GLIDE);
  }
}

/**
 * The arrows between what is drawn. With chosen attributes, their whole graph grows step by step.
 * @param {Placed[]} placed
 * @param {import('./spotlight.js').Spotlight} light
 * @returns {import('./wires.js').Wire[]}
 */
function wiresOf(placed, { subject, references }) {
  /** @type {Map<number, import('./wires.js').Port>[]} */
  const [titles, chips] = [new Map(), new Map()];
  for (const at of placed) {
    if (at.card.kind !== 'node') continue;
    titles.set(at.card.node, { at, y: at.y + TITLE / 2 });
    at.card.values.forEach((id, row) =>
      chips.set(id, { at, y: at.y + TITLE + (row + 0.5) * CHIP }),
    );
  }
  const readWires = (/** @type {string} */ kind, /** @type {number} */ id) =>
    readsOf(id)
      .slice(0, MOST_READS)
      .map((read) => ({ kind, from: chips.get(read), to: chips.get(id) }));
  const isEarlier = (/** @type {number} */ id) => id !== subject && isKnown(id);
  const earlier = state.filter.size > 0 ? [...chips.keys()].filter(isEarlier) : [];
  const wires = [
    ...(subject === null ? [] : readWires('read', subject)),
    ...references.map(({ from, to }) => ({
      kind: 'reference',
      from: chips.get(from),
      to: titles.get(to),
    })),
    ...earlier.flatMap((id) => readWires('earlier', id)),
  ];
  return wires.flatMap(({ kind, from, to }) => (from && to ? [{ kind, from, to }] : []));
}
