// Keeps the user's place when `view --watch` replaces the page. An edit renumbers nodes and steps,
// so they are found again by what they look like.

import { data, instructions, lineOf, pathFrom, steps, stepsAt } from './data.js';
import { byId } from './dom.js';
import { fragment } from './link.js';
import { NOTHING_IN_HAND, nodeInHand, state, update } from './state.js';

/** @typedef {{look: string, rank: number}[]} Bookmark For each look, which of its like a node is. */

const sourceLines = data.source.split('\n');
const productionOf = (/** @type {number} */ node) => data.nodes[node].title.split(' ')[0];
const surroundings = (/** @type {number} */ node) =>
  `${data.nodes[node].field} of ${data.nodes[data.nodes[node].parent ?? 0].title}`;

/** Ways to know a node, the surest first. @type {((node: number) => string)[]} */
const LOOKS = [
  (node) => `${data.nodes[node].title} in ${sourceLines[lineOf(node) - 1]?.trim().slice(0, 200)}`,
  (node) => `${data.nodes[node].title} as ${surroundings(node)}`,
  (node) => `${productionOf(node)} on line ${lineOf(node)}`,
];

/** @param {number} way @param {string} look @returns {number[]} */
function nodesThatLook(way, look) {
  return [...data.nodes.keys()].filter((node) => LOOKS[way](node) === look);
}

/** @param {number} node @returns {Bookmark} */
function bookmark(node) {
  return LOOKS.map((lookOf, way) => {
    const look = lookOf(node);
    return { look, rank: nodesThatLook(way, look).indexOf(node) };
  });
}

/** @param {Bookmark} mark @returns {number[]} The candidates, the best first. */
function findAgain(mark) {
  return mark.flatMap(({ look, rank }, way) => {
    const like = nodesThatLook(way, look);
    return like[rank] ?? like.at(-1) ?? [];
  });
}

/** @param {number} node @returns {number[]} The addresses of its own instructions. */
function addressesOf(node) {
  return [...instructions.values()].filter((it) => it.node === node).map((it) => it.address);
}

/** @param {number} id @returns {string} */
function nameAtNode(id) {
  return `${steps[id].label} ${steps[id].round?.number}`;
}

function notePlace() {
  const [node, { step, address }] = [nodeInHand(), state];
  const like = (/** @type {number} */ id) =>
    stepsAt[steps[id].node].filter((it) => nameAtNode(it) === nameAtNode(id));
  return {
    // If the node is gone, one above it will do.
    path: node === null ? [] : pathFrom(node).slice(0, 4).map(bookmark),
    value: step === null ? null : { name: nameAtNode(step), rank: like(step).indexOf(step) },
    instruction: address === null ? -1 : addressesOf(node ?? 0).indexOf(address),
    folded: [...state.folded].map(bookmark),
    scrolls: [...document.querySelectorAll('.scroll')].map(({ id, scrollTop }) => ({
      id,
      scrollTop,
    })),
    focus: document.activeElement?.closest('[id]')?.id ?? '',
  };
}

/** @param {ReturnType<typeof notePlace>} place */
function returnTo({ path, value, instruction, folded, scrolls, focus }) {
  const [node = null] = path.flatMap(findAgain);
  const like = node === null ? [] : stepsAt[node].filter((id) => nameAtNode(id) === value?.name);
  const step = like[value?.rank ?? 0] ?? null;
  scrolls.forEach(({ id, scrollTop }) => byId(id)?.scrollTo({ top: scrollTop }));
  update({
    ...NOTHING_IN_HAND,
    step,
    replaying: state.replaying && step !== null,
    selected: step === null ? node : null,
    address: node === null ? null : (addressesOf(node)[instruction] ?? null),
    folded: new Set(folded.flatMap((mark) => findAgain(mark).slice(0, 1))),
  });
  byId(focus)?.focus({ preventScroll: true });
}

/** @param {ReturnType<typeof notePlace> | null} earlier What the page before this one noted. */
export function keepPlace(earlier) {
  if (earlier) returnTo(earlier);
  history.replaceState(null, '');
  window.addEventListener('outdated', () => history.replaceState(notePlace(), '', fragment()));
}
