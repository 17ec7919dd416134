// A node as it is drawn: its title, and below it its inherited and then its synthesized values.

import {
  attributeOf,
  data,
  directionOf,
  isCheck,
  isTelling,
  instanceOf,
  steps,
  stepsAt,
  titleOf,
  valueText,
} from './data.js';
import { shorten, svg } from './dom.js';
import { isHoldingCheck, isKnown, state, valuesAt } from './state.js';

/**
 * @typedef {import('./spotlight.js').Spotlight} Spotlight
 * @typedef {{node: number, text: string, x: number, y: number}} Crumb
 * @typedef {{kind: 'node', node: number, field: string, title: string, badge: string, values: number[],
 *   texts: string[][]}
 *   | {kind: 'path', crumbs: Crumb[]} | {kind: 'stub', node: number, text: string}} Face
 *   A path is a run of nodes folded into one card, and a stub stands for siblings left out.
 * @typedef {Face & {key: string, width: number, height: number}} Card
 */

export const [TITLE, CHIP] = [22, 19];
const [CRUMB, PADDING] = [18, 7];
const [LONGEST_VALUE, TIGHT_VALUE, LONGEST_LABEL] = [19, 10, 24];
/** The values on the card in hand, and on another, beside those that are being explained. */
const [OWN_VALUES, OTHER_VALUES] = [6, 4];
/** Of a very long path, this many nodes are named at either end. */
const PATH_END = 7;

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement('canvas').getContext('2d')
);
/** @type {Map<string, number>} */
const widths = new Map();

/** @param {string} text @param {'normal' | 'bold'} weight @returns {number} */
function widthOf(text, weight = 'normal') {
  const key = `${weight} ${text}`;
  if (!widths.has(key)) {
    ruler.font = `${weight} 13px system-ui, 'DejaVu Sans', sans-serif`;
    widths.set(key, Math.ceil(ruler.measureText(text).width));
  }
  return widths.get(key) ?? 0;
}

/** @param {number} id @param {boolean} tight @returns {string[]} The name and the value. */
function chipText(id, tight) {
  const { label, failed } = steps[id];
  const value = isCheck(id) ? (failed ? '✖ fails' : '✓ holds') : valueText(id);
  const arrow = isCheck(id) ? '' : attributeOf(id).inherited ? '↓' : '↑';
  return [
    `${arrow}${shorten(label, LONGEST_LABEL)} `,
    shorten(value, tight ? TIGHT_VALUE : LONGEST_VALUE),
  ];
}

/**
 * The values on a node's card: those being explained, and if there is room for `context`, others.
 * @param {number} node
 * @param {Spotlight} light
 * @param {boolean} context
 * @returns {number[]}
 */
function valuesOn(node, light, context) {
  const involved = [
    light.subject ?? [],
    light.reads.slice(0, 12),
    light.references.map(({ from }) => from),
  ]
    .flat()
    .filter((id) => steps[id].node === node);
  const others = context ? contextOf(node, light) : [];
  const apart = others.filter((id) => !involved.some((it) => instanceOf(it) === instanceOf(id)));
  const most = state.allValues ? Infinity : node === light.node ? OWN_VALUES : OTHER_VALUES;
  const values = [...new Set([...involved, ...apart])].slice(0, Math.max(most, involved.length));
  const rank = (/** @type {number} */ id) =>
    Number(!attributeOf(id).inherited) + Number(isCheck(id));
  // In the order of evaluation, so that arrows within a card lead down.
  return values.sort((a, b) => rank(a) - rank(b) || a - b);
}

/**
 * @param {number} node
 * @param {Spotlight} light
 * @returns {number[]} The most telling first.
 */
function contextOf(node, light) {
  const chosen = state.filter.size > 0;
  const values = valuesAt(node).filter((id) => chosen || !isHoldingCheck(id));
  const dullness = (/** @type {number} */ id) =>
    steps[id].failed ? 0 : 1 + Number(steps[id].rule.origin !== 'rule') + Number(id >= data.needed);
  values.sort((a, b) => dullness(a) - dullness(b));
  const clicked =
    node === light.node && (state.topic || (light.subject === null && state.address === null));
  if (chosen || state.allValues || clicked) return values;
  return values.filter((id) => (state.topic && isTelling(id)) || light.waiting.has(id));
}

/**
 * @param {number} node
 * @param {Spotlight} light
 * @param {{valued: boolean, hidden: number, tight: boolean}} options
 *   `hidden` counts the nodes that are folded below it.
 * @returns {Card}
 */
export function nodeCard(node, light, { valued, hidden, tight }) {
  const { parent, list, field: name } = data.nodes[node];
  // The rule in hand calls its nodes by their fields.
  const owner = light.subject === null ? light.node : steps[light.subject].owner;
  const field = parent === owner && name && !list && !tight ? `${name}: ` : '';
  const failed = stepsAt[node].some((id) => steps[id].failed && isKnown(id));
  const [title, badge] = [`${failed ? '✖ ' : ''}${titleOf(node)}`, hidden > 0 ? ` +${hidden}` : ''];
  const values = valuesOn(node, light, valued);
  const texts = values.map((id) => chipText(id, tight));
  const lines = texts.map((text) => widthOf(text.join('')));
  const width =
    Math.max(widthOf(field + badge) + widthOf(title, list ? 'normal' : 'bold'), ...lines) +
    2 * PADDING;
  const height = TITLE + CHIP * values.length;
  return { kind: 'node', key: `${node}`, node, field, title, badge, values, texts, width, height };
}

/**
 * @param {number[]} nodes From the top down.
 * @param {number} room
 * @returns {Card}
 */
export function pathCard(nodes, room) {
  const skipped = Math.max(0, nodes.length - 2 * PATH_END - 1);
  const named = nodes.toSpliced(PATH_END + 1, skipped);
  let [x, y, width] = [PADDING, 2, 0];
  const crumbs = named.map((node, index) => {
    const title = skipped > 0 && index === PATH_END ? `… ${skipped + 1} more` : titleOf(node);
    const text = index + 1 < named.length ? `${title} › ` : title;
    if (x > PADDING && x + widthOf(text) > room) [x, y] = [PADDING, y + CRUMB];
    const crumb = { node, text, x, y };
    x += widthOf(text);
    width = Math.max(width, x + PADDING);
    return crumb;
  });
  return { kind: 'path', key: `${nodes[0]}`, crumbs, width, height: y + CRUMB + 2 };
}

/**
 * @param {number} node The sibling that a click leads to.
 * @param {number} hidden
 * @returns {Card}
 */
export function stubCard(node, hidden) {
  const text = `+${hidden}`;
  return { kind: 'stub', key: `${node}`, node, text, width: widthOf(text) + 10, height: TITLE };
}

/**
 * The card's shapes, from its top left corner.
 * @param {Card} card
 * @param {Spotlight} light
 * @returns {SVGElement[]}
 */
export function drawCard(card, light) {
  const { width, height } = card;
  if (card.kind === 'path') {
    const crumbs = card.crumbs.map(({ node, text, x, y }) =>
      svg('text', { x, y: y + CRUMB / 2, 'data-node': node }, text),
    );
    return [svg('g', { class: 'path' }, svg('rect', { width, height, rx: 6 }), ...crumbs)];
  }
  if (card.kind === 'stub') return [drawTitle('stub', card, [card.text])];
  const { list, built, replaced } = data.nodes[card.node];
  const marked = card.node === light.node;
  const target = light.references.some(({ to }) => to === card.node);
  const soft = (/** @type {string} */ text) => svg('tspan', { class: 'soft' }, text);
  const title = svg(
    'tspan',
    classes({ name: true, failure: card.title.startsWith('✖') }),
    card.title,
  );
  const chips = card.values.map((id, row) =>
    drawChip(id, card.texts[row], TITLE + row * CHIP, width, light),
  );
  // What is outlined comes last, so that its neighbours do not cover the outline.
  const prominence = (/** @type {Element} */ chip) =>
    Number(chip.matches('.read')) + 2 * Number(chip.matches('.current'));
  return [
    drawTitle(classes({ title: true, list, built, replaced, marked, target }).class, card, [
      soft(card.field),
      title,
      soft(card.badge),
    ]),
    ...chips.sort((a, b) => prominence(a) - prominence(b)),
  ];
}

/** @param {Record<string, unknown>} states @returns {{class: string}} */
function classes(states) {
  return {
    class: Object.keys(states)
      .filter((name) => states[name])
      .join(' '),
  };
}

/**
 * @param {string} className
 * @param {{node: number, width: number}} card
 * @param {import('./dom.js').Content[]} content
 * @returns {SVGElement}
 */
function drawTitle(className, { node, width }, content) {
  return svg(
    'g',
    { class: className, 'data-node': node },
    svg('rect', { width, height: TITLE, rx: 6 }),
    svg('text', { x: width / 2, y: TITLE / 2 }, ...content),
  );
}

/**
 * @param {number} id
 * @param {string[]} text
 * @param {number} y
 * @param {number} width
 * @param {Spotlight} light
 * @returns {SVGElement}
 */
function drawChip(id, [name, value], y, width, light) {
  const [known, waiting] = [isKnown(id), light.waiting.has(id)];
  const states = classes({
    chip: true,
    [directionOf(id)]: true,
    later: !known && !waiting,
    waiting,
    read: light.reads.includes(id),
    current: id === light.subject,
    failed: known && steps[id].failed,
  });
  return svg(
    'g',
    { ...states, 'data-step': id },
    svg('rect', { y, width, height: CHIP, rx: 3 }),
    svg(
      'text',
      { x: PADDING, y: y + CHIP / 2 },
      svg('tspan', { class: 'name' }, name),
      svg('tspan', {}, known ? value : waiting ? '?' : ''),
    ),
  );
}
