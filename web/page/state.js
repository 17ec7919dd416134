// What the user has chosen, and the changes that the controls can make to it.

import {
  instructions,
  isCheck,
  isCopy,
  historyOf,
  nodeAt,
  steps,
  stepsAt,
  subtreeEnd,
} from './data.js';
import { keepingFocus } from './dom.js';

export function freshState() {
  return {
    /** @type {'evaluation' | 'machine'} */
    view: 'evaluation',
    /** The value in hand. @type {number | null} */
    step: null,
    /** Whether time stands at that step, so that later values are not known yet. */
    replaying: false,
    /** The node in hand, when no value is. @type {number | null} */
    selected: null,
    /** The address of an instruction that was clicked. @type {number | null} */
    address: null,
    /** An error that was clicked. @type {import('./data.js').Problem | null} */
    problem: null,
    /** The instructions that have been executed. */
    moment: 0,
    /** @type {import('./data.js').Topic | null} */
    topic: null,
    /** The attributes chosen one by one, in place of a topic. @type {Set<number>} */
    filter: new Set(),
    /** The subtrees folded by hand. @type {Set<number>} */
    folded: new Set(),
    /** The open arrays and records on the stack. @type {Set<string>} */
    opened: new Set(),
    foldCopies: false,
    allValues: false,
    /** Whether the tree may be larger than its pane. */
    wholeTree: false,
    zoom: 1,
    /** Empty to follow the system. */
    theme: '',
    /** In percent: the widths of the left and right columns, and the height of the source. */
    panes: [28, 26, 64],
  };
}

/** @typedef {ReturnType<typeof freshState>} State */

export const state = freshState();

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export function onChange(listener) {
  listeners.push(listener);
}

/** @param {Partial<State>} changes */
export function update(changes) {
  Object.assign(state, changes);
  keepingFocus(() => listeners.forEach((listener) => listener()));
}

export const NOTHING_IN_HAND = {
  step: null,
  replaying: false,
  selected: null,
  address: null,
  problem: null,
};

/**
 * The node that was clicked, or whose value was.
 * @returns {number | null}
 */
export function nodeInHand() {
  return state.step === null ? state.selected : steps[state.step].node;
}

/** @param {number} id @returns {boolean} */
export function isKnown(id) {
  return !state.replaying || id <= (state.step ?? id);
}

/**
 * Whether the topic, the filter and the folding of copy rules leave a step in.
 * @param {number} id
 * @returns {boolean}
 */
export function isShown(id) {
  const { topic, filter, foldCopies } = state;
  if (foldCopies && isCopy(id)) return false;
  if (!topic) return filter.size === 0 || filter.has(steps[id].attribute);
  const inTopic = (/** @type {number} */ it) => topic.attributes.includes(steps[it].attribute);
  return steps[id].failed ? steps[id].reads.some(inTopic) : inTopic(id);
}

/**
 * A node's values that are shown. Of one that has rounds, it is the latest so far.
 * @param {number} node
 * @returns {number[]}
 */
export function valuesAt(node) {
  const isCurrent = (/** @type {number} */ id) => {
    const rounds = historyOf(id);
    return rounds.length === 0 || id === (rounds.findLast(isKnown) ?? rounds[0]);
  };
  return stepsAt[node].filter((id) => isShown(id) && isCurrent(id));
}

/** @param {number} id @returns {boolean} */
export function isHoldingCheck(id) {
  return isCheck(id) && !steps[id].failed;
}

/** @param {number} node @returns {number[]} The nodes folded by hand that hide it. */
export function foldsAbove(node) {
  return [...state.folded].filter((root) => root < node && node < subtreeEnd[root]);
}

/**
 * Takes a node, a value or an instruction in hand.
 * @param {Partial<State>} changes
 */
function take(changes) {
  Object.assign(state, NOTHING_IN_HAND, changes);
  foldsAbove(nodeInHand() ?? 0).forEach((root) => state.folded.delete(root));
  update({});
}

/**
 * Explains a value. One from an early round takes the time back to it.
 * @param {number} id
 */
export function pick(id) {
  take({ view: 'evaluation', step: id, replaying: steps[id].round?.final === false });
}

/** @param {number | null} node */
export function select(node) {
  take({ selected: node });
}

/** @param {number} address */
export function selectInstruction(address) {
  const instruction = instructions.get(address);
  if (instruction) take({ address, selected: instruction.node });
}

/**
 * Goes to the check that failed, or for a syntax error to its place.
 * @param {import('./data.js').Problem} problem
 */
export function showProblem(problem) {
  const selected = problem.step === null ? nodeAt(problem.range[0]) : null;
  take({ view: 'evaluation', problem, selected, step: problem.step });
}

/**
 * Chooses attributes anew. If that leaves out the value in hand, its node stays in hand.
 * @param {Partial<State>} changes
 */
export function refilter(changes) {
  Object.assign(state, changes);
  if (state.step === null || isShown(state.step)) update({});
  else select(nodeInHand());
}

export function toggleFold() {
  const node = nodeInHand() ?? 0;
  if (!state.folded.delete(node) && subtreeEnd[node] > node + 1) state.folded.add(node);
  select(node);
}
