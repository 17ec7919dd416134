// What the user has chosen, and the changes that the controls can make to it.

import { data, isCopy, steps, subtreeEnd } from './data.js';

export const state = {
  /** @type {'evaluation' | 'machine'} */
  view: 'evaluation',
  /** The last step that has been taken. */
  step: 0,
  /** The instructions that have been executed. */
  moment: 0,
  /** A value that was clicked. @type {number | null} */
  picked: null,
  /** A node that was clicked. @type {number | null} */
  selected: null,
  /** An error that was clicked. @type {import('./data.js').Problem | null} */
  problem: null,
  /** The attributes shown; none means all. @type {Set<number>} */
  filter: new Set(),
  /** The roots of the folded subtrees. @type {Set<number>} */
  folded: new Set(),
  foldCopies: false,
  allValues: false,
};

/** @type {(() => void)[]} */
const listeners = [];

/** @param {() => void} listener */
export function onChange(listener) {
  listeners.push(listener);
}

/** @param {Partial<typeof state>} changes */
export function update(changes) {
  Object.assign(state, changes);
  listeners.forEach((listener) => listener());
}

const NOTHING_CHOSEN = { picked: null, selected: null, problem: null };

/**
 * The step that the inspector explains.
 * @returns {number}
 */
export function subject() {
  return state.picked ?? state.step;
}

/**
 * The node that every pane marks.
 * @returns {number}
 */
export function focusNode() {
  if (state.selected !== null) return state.selected;
  if (state.view === 'evaluation' || !data.run) return steps[subject()].node;
  const { code, moments } = data.run;
  const [executed, next] = moments[state.moment];
  return code[(executed ?? next) - code[0].address].node;
}

/**
 * The node itself, or the folded node that hides it.
 * @param {number} node
 * @returns {number}
 */
export function visibleNode(node) {
  const hiding = [...state.folded].filter((root) => root < node && node < subtreeEnd[root]);
  return Math.min(node, ...hiding);
}

/**
 * Whether the filter and the folding of copy rules leave a step in.
 * @param {number} id
 * @returns {boolean}
 */
export function isShown(id) {
  return (
    (state.filter.size === 0 || state.filter.has(steps[id].attribute)) &&
    !(state.foldCopies && isCopy(id))
  );
}

/**
 * A value, or with copy rules folded the one that it is a copy of.
 * @param {number} id
 * @returns {number}
 */
export function originOf(id) {
  let origin = id;
  while (state.foldCopies && isCopy(origin)) origin = steps[origin].reads[0];
  return origin;
}

/**
 * The current view's last place on the timeline.
 * @returns {number}
 */
export function timelineEnd() {
  return (state.view === 'machine' ? (data.run?.moments.length ?? 1) : steps.length) - 1;
}

/** @returns {number} */
export function timelinePlace() {
  return state.view === 'machine' ? state.moment : state.step;
}

/** @param {number} place @returns {boolean} */
function isStop(place) {
  return (
    state.view === 'machine' ||
    (isShown(place) && visibleNode(steps[place].node) === steps[place].node)
  );
}

/**
 * The nearest stop from `place` on in one direction.
 * @param {number} place
 * @param {number} direction
 * @returns {number | null}
 */
function nextStop(place, direction) {
  for (let at = place; at >= 0 && at <= timelineEnd(); at += direction) {
    if (isStop(at)) return at;
  }
  return null;
}

/**
 * Goes to the stop at or before `place`, or else the first.
 * @param {number} place
 */
export function goTo(place) {
  const stop = nextStop(place, -1) ?? nextStop(place, 1) ?? place;
  update({ ...NOTHING_CHOSEN, [state.view === 'machine' ? 'moment' : 'step']: stop });
}

/**
 * Moves by a number of stops, and tells whether there was any.
 * @param {number} count
 * @returns {boolean}
 */
export function move(count) {
  const [start, direction] = [timelinePlace(), Math.sign(count)];
  let place = start;
  for (let left = Math.abs(count); left > 0; left--) {
    place = nextStop(place + direction, direction) ?? place;
  }
  goTo(place);
  return place !== start;
}

/** @param {number} node */
function unfoldAbove(node) {
  while (visibleNode(node) !== node) state.folded.delete(visibleNode(node));
}

/**
 * Explains a value. Time moves on if it has not been computed yet.
 * @param {number} id
 */
export function pick(id) {
  unfoldAbove(steps[id].node);
  update({ ...NOTHING_CHOSEN, view: 'evaluation', picked: id, step: Math.max(state.step, id) });
}

/** @param {number | null} node */
export function select(node) {
  if (node !== null) unfoldAbove(node);
  update({ ...NOTHING_CHOSEN, selected: node });
}

/**
 * Goes to the check that failed, or for a syntax error to its place.
 * @param {import('./data.js').Problem} problem
 */
export function showProblem(problem) {
  if (problem.step !== null) unfoldAbove(steps[problem.step].node);
  const selected = problem.step === null ? nodeAt(problem.range[0]) : null;
  update({ view: 'evaluation', picked: null, selected, problem, step: problem.step ?? state.step });
}

/** @param {number} node */
export function toggleFold(node) {
  if (!state.folded.delete(node) && subtreeEnd[node] > node + 1) state.folded.add(node);
  select(node);
}

/**
 * The innermost node whose text covers an offset.
 * @param {number} offset
 * @returns {number}
 */
export function nodeAt(offset) {
  return Math.max(
    0,
    data.nodes.findLastIndex(({ range, list }) => !list && range[0] <= offset && offset < range[1]),
  );
}
