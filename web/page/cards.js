// A node as it is drawn: its title, with inherited values below on the left and synthesized on the right.

import {
  attributeOf,
  childrenOf,
  data,
  directionOf,
  steps,
  stepsAt,
  subtreeEnd,
  waitingFor,
} from './data.js';
import { shorten, svg } from './dom.js';
import { focusNode, isShown, originOf, state, subject, visibleNode } from './state.js';

/**
 * @typedef {{x: number, y: number, width: number, height: number}} Box
 * @typedef {Box & {id: number}} Chip One value. Its place is relative to the top centre of its card.
 * @typedef {{title: number, width: number, height: number, chips: Chip[]}} Card
 * @typedef {{reads: Set<number>, waiting: Set<number>, open: Set<number>, everywhere: boolean}} Spotlight
 */

/** The width of a character of the tree's font, and the heights of a title and a chip. */
const [CHARACTER, TITLE, CHIP] = [8.5, 26, 21];
/** The room below a card for its fold button. */
export const FOOT = 12;
const LONGEST_VALUE = 16;
/** A rule may read thousands of values. Only this many nodes open for them. */
const MOST_OPENED = 6;

/**
 * What is being explained, and so which nodes show their values.
 * @returns {Spotlight}
 */
export function spotlight() {
  const explaining = state.selected === null;
  const reads = explaining ? steps[subject()].reads.map(originOf) : [];
  return {
    reads: new Set(reads),
    waiting: new Set(waitingFor(state.step)),
    open: new Set([focusNode(), ...reads.slice(0, MOST_OPENED).map((id) => steps[id].node)]),
    everywhere: state.allValues || state.filter.size > 0,
  };
}

/** @param {number} id @returns {boolean} */
function isSubject(id) {
  return state.selected === null && id === subject();
}

/**
 * The values on a node's card.
 * @param {number} node
 * @param {Spotlight} light
 * @returns {number[]}
 */
function valuesOf(node, light) {
  const involved = (/** @type {number} */ id) => isSubject(id) || light.reads.has(id);
  // Checks that hold would only crowd the picture.
  const listed = (/** @type {number} */ id) =>
    isShown(id) && (attributeOf(id).kind !== 'check' || steps[id].failed || state.filter.size > 0);
  if (light.everywhere)
    return stepsAt[node].filter((id) => listed(id) || (isSubject(id) && state.picked !== null));
  if (!light.open.has(node)) return [];
  const begun = (/** @type {number} */ id) => id <= state.step || light.waiting.has(id);
  return stepsAt[node].filter(
    (id) => involved(id) || (node === focusNode() && listed(id) && begun(id)),
  );
}

/** @param {number} id @returns {string} */
function shortValue(id) {
  const { value, failed } = steps[id];
  if (attributeOf(id).kind === 'check') return failed ? '✖ fails' : '✓ holds';
  return shorten(value, LONGEST_VALUE);
}

/**
 * @param {number} node
 * @param {Spotlight} light
 * @returns {Card}
 */
export function measureCard(node, light) {
  const title = data.nodes[node].title.length * CHARACTER + 16;
  const values = valuesOf(node, light);
  const columns = [true, false].map((inherited) =>
    values.filter((id) => attributeOf(id).inherited === inherited),
  );
  const widths = columns.map((ids) =>
    Math.max(
      0,
      ...ids.map(
        (id) => (attributeOf(id).name.length + shortValue(id).length + 1) * CHARACTER + 12,
      ),
    ),
  );
  const lefts = [-(widths[0] + widths[1]) / 2, (widths[0] - widths[1]) / 2];
  const chips = columns.flatMap((ids, side) =>
    ids.map((id, row) => ({
      id,
      x: lefts[side],
      y: TITLE + 2 + row * CHIP,
      width: widths[side],
      height: CHIP,
    })),
  );
  const height =
    TITLE +
    (light.everywhere || values.length > 0 ? 2 : 9) +
    CHIP * Math.max(...columns.map((ids) => ids.length));
  return { title, width: Math.max(title, widths[0] + widths[1]), height, chips };
}

/**
 * Where a value's arrows attach: its chip, or else the title.
 * @param {Card} card
 * @param {number} id
 * @returns {Box}
 */
export function anchorOf(card, id) {
  return (
    card.chips.find((chip) => chip.id === id) ?? {
      x: -card.title / 2,
      y: 0,
      width: card.title,
      height: TITLE,
    }
  );
}

/**
 * @param {number} node
 * @param {Card} card
 * @param {Spotlight} light
 * @returns {SVGElement[]}
 */
export function drawCard(node, card, light) {
  const { title, list, field } = data.nodes[node];
  const classes = `title${list ? ' list' : ''}${node === visibleNode(focusNode()) ? ' marked' : ''}`;
  // What is outlined comes last, so that its neighbours do not cover the outline.
  const prominence = (/** @type {Chip} */ { id }) =>
    Number(light.reads.has(id)) + 2 * Number(isSubject(id));
  return [
    svg('text', { class: 'field', x: 5, y: -9 }, field),
    svg(
      'g',
      { class: classes, 'data-node': node },
      svg('rect', { x: -card.title / 2, width: card.title, height: TITLE, rx: 6 }),
      svg('text', { y: TITLE / 2 }, title),
    ),
    ...card.chips
      .toSorted((a, b) => prominence(a) - prominence(b))
      .map((chip) => drawChip(chip, light)),
    ...(card.chips.length === 0 && !light.everywhere ? drawPips(node, card) : []),
    ...(childrenOf[node].length > 0 ? [drawFold(node, card)] : []),
  ];
}

/**
 * @param {Chip} chip
 * @param {Spotlight} light
 * @returns {SVGElement}
 */
function drawChip({ id, x, y, width, height }, light) {
  const [known, waiting] = [id <= state.step, light.waiting.has(id)];
  const states = {
    later: !known && !waiting,
    waiting,
    read: light.reads.has(id),
    current: isSubject(id),
    failed: known && steps[id].failed,
  };
  const classes = Object.entries(states)
    .filter(([, holds]) => holds)
    .map(([name]) => name);
  const { name } = attributeOf(id);
  return svg(
    'g',
    { class: `chip ${directionOf(id)} ${classes.join(' ')}`, 'data-step': id },
    svg('title', {}, known ? `${name}: ${steps[id].value}` : `${name} has no value yet`),
    svg('rect', { x, y, width, height, rx: 3 }),
    svg(
      'text',
      { x: x + 6, y: y + height / 2 },
      svg('tspan', { class: 'name' }, `${name} `),
      known ? shortValue(id) : '?'.repeat(Number(waiting)),
    ),
  );
}

/**
 * A closed card has a dot for each value so far, and a cross if a check has failed.
 * @param {number} node
 * @param {Card} card
 * @returns {SVGElement[]}
 */
function drawPips(node, card) {
  const known = stepsAt[node].filter((id) => id <= state.step && isShown(id));
  const pips = [true, false].flatMap((inherited) => {
    const side = known.filter(
      (id) => attributeOf(id).inherited === inherited && attributeOf(id).kind !== 'check',
    );
    const pitch = Math.min(6, (card.title / 2 - 4) / side.length);
    return side.map((id, index) =>
      svg('circle', {
        class: `pip ${directionOf(id)}`,
        cx: (inherited ? -1 : 1) * (6 + index * pitch),
        cy: TITLE + 5,
        r: 2.3,
      }),
    );
  });
  const cross = svg('text', { class: 'failure', x: card.title / 2 + 2, y: TITLE / 2 }, '✖');
  return known.some((id) => steps[id].failed) ? [...pips, cross] : pips;
}

/**
 * @param {number} node
 * @param {Card} card
 * @returns {SVGElement}
 */
function drawFold(node, card) {
  const text = state.folded.has(node) ? `+${subtreeEnd[node] - node - 1}` : '−';
  const width = 6 + 8 * text.length;
  return svg(
    'g',
    { class: 'fold', 'data-fold': node },
    svg('rect', { x: -width / 2, y: card.height + 1, width, height: 13, rx: 7 }),
    svg('text', { y: card.height + 7.5 }, text),
  );
}
