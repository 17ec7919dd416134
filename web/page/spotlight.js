// What is being explained: the value or node in hand, what its rule read, and what it refers to.

import { hitsIn, instructions, isCopy, referenceOf, steps, usersOf, waitingFor } from './data.js';
import { nodeInHand, state, valuesAt } from './state.js';

/**
 * @typedef {{from: number, to: number}} Reference From a value to a node.
 * @typedef {{node: number | null, subject: number | null, reads: number[], waiting: Set<number>,
 *   references: Reference[]}} Spotlight
 */

/** A value that holds more nodes than this is a collection, and gets arrows only to its hits. */
const MOST_REFERENCES = 3;

/** @returns {Spotlight} */
export function spotlight() {
  const [node, subject] = [nodeInHand(), state.step];
  if (subject !== null) {
    const waiting = new Set(state.replaying ? waitingFor(subject) : []);
    const references = targetsOf(subject).map((to) => ({ from: subject, to }));
    return { node, subject, reads: readsOf(subject), waiting, references: away(references, node) };
  }
  const instruction = instructions.get(state.address ?? -1);
  const values = node === null || instruction ? [] : valuesAt(node);
  const references = away(referencesAmong(values.sort((a, b) => a - b)), node);
  return { node, subject, reads: instruction?.sources ?? [], waiting: new Set(), references };
}

/**
 * What a step read. With copy rules folded, it is what those were copies of.
 * @param {number} id
 * @returns {number[]}
 */
export function readsOf(id) {
  return [...new Set(steps[id].reads.map((read) => (state.foldCopies ? originalOf(read) : read)))];
}

/** @param {number} id @returns {number} The value at the start of a run of copy rules. */
export function originalOf(id) {
  let original = id;
  while (isCopy(original)) original = steps[original].reads[0];
  return original;
}

/** @param {number} id @returns {number[]} What the rules of its own node found in a value. */
export function ownHits(id) {
  return hitsIn(
    id,
    usersOf[id].filter((user) => steps[user].node === steps[id].node),
  );
}

/** @param {number} id @returns {number[]} */
function targetsOf(id) {
  const [hits, { value }] = [ownHits(id), steps[id]];
  const nodes = value.flat().flatMap(({ node, code }) => (code ? [] : (node ?? [])));
  return hits.length > 0 || value.length > 1 || nodes.length > MOST_REFERENCES ? hits : nodes;
}

/** @param {number[]} ids @returns {Reference[]} */
export function referencesAmong(ids) {
  return ids.flatMap((from) => {
    const to = referenceOf(from);
    return to === null ? [] : [{ from, to }];
  });
}

/**
 * One reference for each other node.
 * @param {Reference[]} references
 * @param {number | null} node
 * @returns {Reference[]}
 */
function away(references, node) {
  const isFirst = (/** @type {Reference} */ it) => references.find(({ to }) => to === it.to) === it;
  return references.filter((it) => it.to !== node && isFirst(it)).slice(0, MOST_REFERENCES);
}
