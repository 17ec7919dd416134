// The tree pane. Only what is in view is drawn, so a large tree steps as fast as a small one.

import { attachCamera, boundsOf, fit, follow, overlaps, pan, viewBox, zoomBy } from './camera.js';
import { FOOT, anchorOf, drawCard, measureCard, spotlight } from './cards.js';
import { attributeOf, data, steps, usersOf } from './data.js';
import { byId, clicked, svg } from './dom.js';
import { LEVEL_GAP, layOut } from './layout.js';
import {
  focusNode,
  isShown,
  originOf,
  pick,
  select,
  state,
  subject,
  toggleFold,
  visibleNode,
} from './state.js';

/** @typedef {import('./cards.js').Box} Box */

const MOST_ARROWS = 40;

/** @type {Map<number, import('./layout.js').Placed>} */
let layout = new Map();
let light = spotlight();

export function buildTree() {
  attachCamera(drawTree);
  byId('tree').addEventListener('click', (event) => {
    const [step, node, fold] = ['step', 'node', 'fold'].map((name) => clicked(event, name));
    if (step !== null) pick(step);
    if (node !== null) select(node);
    if (fold !== null) toggleFold(fold);
  });
}

/** @param {number} factor */
export function zoomTree(factor) {
  zoomBy(factor);
  drawTree();
}

export function fitTree() {
  fit(boundsOf([...layout.keys()].map(cardBox)));
  drawTree();
}

export function renderTree() {
  if (state.view !== 'evaluation') return;
  const node = visibleNode(focusNode());
  const before = layout.get(node);
  light = spotlight();
  layout = layOut((each) => measureCard(each, light));
  // Cards open and close, but the node in question stays where it was on the screen.
  if (before) pan(placeOf(node).x - before.x, placeOf(node).y - before.y);
  const around = [...light.open, data.nodes[node].parent ?? node];
  follow(cardBox(node), around.map(cardBox));
  drawTree();
}

/**
 * @param {number} node
 * @returns {import('./layout.js').Placed}
 */
function placeOf(node) {
  return /** @type {import('./layout.js').Placed} */ (
    layout.get(node) ?? layout.get(visibleNode(node))
  );
}

/** @param {number} node @returns {Box} */
function cardBox(node) {
  const { x, y, card } = placeOf(node);
  return { x: x - card.width / 2, y, width: card.width, height: card.height + FOOT };
}

function drawTree() {
  const view = viewBox();
  const inView = [...layout.keys()].filter((node) => overlaps(cardBox(node), view));
  const cards = inView.map((node) => {
    const { x, y, card } = placeOf(node);
    return svg('g', { transform: `translate(${x} ${y})` }, ...drawCard(node, card, light));
  });
  const branches = svg('path', {
    class: 'branch',
    d: [...layout.keys()].map((node) => branch(node, view)).join(''),
  });
  byId('tree').setAttribute('viewBox', `${view.x} ${view.y} ${view.width} ${view.height}`);
  byId('scene').replaceChildren(branches, ...cards, ...earlierArrows(inView), ...currentArrows());
}

/**
 * The path from a node's parent to it, if any of that is in view.
 * @param {number} node
 * @param {Box} view
 * @returns {string}
 */
function branch(node, view) {
  const { parent } = data.nodes[node];
  if (parent === null || !overlaps(boundsOf([cardBox(parent), cardBox(node)]), view)) return '';
  const [from, to] = [placeOf(parent), placeOf(node)];
  return `M${from.x} ${from.y + from.card.height}V${to.y - LEVEL_GAP * 0.7}H${to.x}V${to.y}`;
}

/**
 * From what the value in question read, and for a clicked one to what uses it.
 * @returns {SVGElement[]}
 */
function currentArrows() {
  if (state.selected !== null) return [];
  const reads = [...light.reads]
    .slice(0, MOST_ARROWS)
    .map((read) => arrow(read, subject(), 'read'));
  const users = state.picked === null ? [] : usersOf[state.picked].slice(0, MOST_ARROWS);
  return [...reads, ...users.map((user) => arrow(subject(), user, 'use'))];
}

/**
 * With a filter, the whole dependency graph grows as the evaluation goes on.
 * @param {number[]} nodes
 * @returns {SVGElement[]}
 */
function earlierArrows(nodes) {
  if (state.filter.size === 0) return [];
  const taken = nodes
    .flatMap((node) => placeOf(node).card.chips.map(({ id }) => id))
    .filter((id) => id <= state.step);
  return taken
    .filter((id) => state.selected !== null || id !== subject())
    .flatMap((id) =>
      steps[id].reads
        .slice(0, MOST_ARROWS)
        .map(originOf)
        .filter(isShown)
        .map((read) => arrow(read, id, 'earlier')),
    );
}

/** @param {number} id @returns {Box} */
function valueBox(id) {
  const { x, y, card } = placeOf(steps[id].node);
  const anchor = anchorOf(card, id);
  return { ...anchor, x: x + anchor.x, y: y + anchor.y };
}

/**
 * The side of a value that no other value covers: -1 for left, 1 for right, 0 for either.
 * @param {number} id
 * @returns {number}
 */
function freeSide(id) {
  const { card } = placeOf(steps[id].node);
  const anchor = anchorOf(card, id);
  const neighbour = card.chips.find((chip) => chip.y === anchor.y && chip.x !== anchor.x);
  return neighbour ? Math.sign(anchor.x - neighbour.x) : 0;
}

/**
 * @param {number} from
 * @param {number} to
 * @param {string} kind
 * @returns {SVGElement}
 */
function arrow(from, to, kind) {
  const [a, b] = [valueBox(from), valueBox(to)];
  const facing = Number(b.x > a.x + a.width) - Number(a.x > b.x + b.width);
  const usual = attributeOf(to).inherited ? -1 : 1;
  const sides = [
    freeSide(from) || facing || freeSide(to) || usual,
    freeSide(to) || -facing || freeSide(from) || usual,
  ];
  const [[x1, y1], [x2, y2]] = [a, b].map((box, end) => [
    box.x + (sides[end] > 0 ? box.width : 0),
    box.y + box.height / 2,
  ]);
  const bend = Math.min(70, 24 + Math.hypot(x2 - x1, y2 - y1) / 6);
  // An arrow that must turn back on its own level goes round underneath the values there.
  const turnsBack =
    (Math.abs(x2 - x1) > 20 && sides[0] * (x2 - x1) < 0) || sides[1] * (x2 - x1) > 20;
  const [start, end] = [placeOf(steps[from].node), placeOf(steps[to].node)];
  const sameLevel = start.depth === end.depth;
  const dip = sameLevel && turnsBack ? Math.max(start.card.height, end.card.height) : 0;
  const d = `M${x1} ${y1}C${x1 + sides[0] * bend} ${y1 + dip} ${x2 + sides[1] * bend} ${y2 + dip} ${x2} ${y2}`;
  return svg('path', { class: `arrow ${kind}`, d });
}
