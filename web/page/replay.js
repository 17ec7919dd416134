// Replays the recorded run, forward and back: the cells and the frames at the moment on show.

import { data, instructions } from './data.js';
import { state } from './state.js';

/**
 * @typedef {import('./data.js').Run} Run
 * @typedef {import('./data.js').Shape} Shape
 * @typedef {{routine: import('./data.js').Routine, base: number, bottom: number, top: number,
 *   pending: boolean}} Activation A frame with its cells. A pending one has been marked, but not called.
 */

export const LINK_NAMES = ['static link', 'dynamic link', 'return address'];
/** The return address of a frame that has not been called. */
export const NO_RETURN = 'ret 0';

export const shapes = data.run?.shapes ?? [];

/** A missing cell is undefined. @type {Map<number, string>} */
const store = new Map();
/** For each moment that has been applied, the values that it replaced. @type {[number, string][][]} */
const undo = [];

/** @param {number} place @returns {string} */
export function cellAt(place) {
  return store.get(place) ?? '?';
}

/**
 * The instruction just executed, or before the start the first.
 * @returns {import('./data.js').Instruction | undefined}
 */
export function currentInstruction(moment = state.moment) {
  const [executed, next] = data.run?.moments[moment] ?? [];
  return instructions.get(executed ?? next ?? -1);
}

/**
 * Brings the cells to the moment on show.
 * @param {Run} run
 * @returns {Activation[]} The frames, from the top down.
 */
export function replay(run) {
  while (undo.length > state.moment + 1) {
    undo.pop()?.forEach(([place, value]) => store.set(place, value));
  }
  while (undo.length <= state.moment) {
    const changes = run.moments[undo.length][4];
    undo.push(changes.map(([place]) => [place, cellAt(place)]));
    changes.forEach(([place, value]) => store.set(place, value));
  }
  return activations(run);
}

/** @param {Run} run @returns {Activation[]} */
function activations(run) {
  const frames = [];
  const [, , sp, current] = run.moments[state.moment];
  let top = sp;
  for (let id = /** @type {number | null} */ (current); id !== null; id = run.frames[id].caller) {
    const [{ base }, routine] = [run.frames[id], run.routines[run.frames[id].routine]];
    const last = routine.variables.at(-1);
    const operands =
      base + Math.max(LINK_NAMES.length, last ? last.offset + shapes[last.shape].size : 0);
    for (let place = top; place - 2 >= operands; place--) {
      if (cellAt(place) !== NO_RETURN) continue;
      const call = run.frames.find((it) => it.moment > state.moment && it.base === place - 2);
      const callee = call ? run.routines[call.routine] : { name: 'a call', variables: [] };
      frames.push({ routine: callee, base: place - 2, bottom: place - 2, top, pending: true });
      top = place - 3;
    }
    // Some languages put the parameters below the links.
    const bottom = base + Math.min(0, routine.variables[0]?.offset ?? 0);
    frames.push({ routine, base, bottom, top, pending: false });
    top = bottom - 1;
  }
  return frames;
}

/**
 * What the program calls a cell: `a[2].x in sort`. With `whole`, it is the largest part that
 * begins there, which is what an address may stand for: `a[2] in sort`.
 * @param {number} place
 * @param {Activation[]} frames
 * @param {boolean} whole
 * @returns {string}
 */
export function nameOfCell(place, frames, whole) {
  const frame = frames.find(({ bottom, top }) => bottom <= place && place <= top);
  if (!frame) return `cell ${place}`;
  const [{ name, variables }, offset] = [frame.routine, place - frame.base];
  const path = fieldPath(variables, offset, whole);
  if (path === '') return offset === 0 ? `the frame of ${name}` : `cell ${place}`;
  return `${path.slice(1)} in ${name}`;
}

/**
 * @param {Shape} shape
 * @param {number} offset
 * @param {boolean} whole
 * @returns {string}
 */
function selectors({ lower = '0', element, fields = [] }, offset, whole) {
  if (whole && offset === 0) return '';
  if (element !== undefined) {
    const { size } = shapes[element];
    return `[${indexAfter(lower, Math.floor(offset / size))}]${selectors(shapes[element], offset % size, whole)}`;
  }
  return fieldPath(fields, offset, whole);
}

/**
 * @param {import('./data.js').Variable[]} fields
 * @param {number} offset
 * @param {boolean} whole
 * @returns {string}
 */
function fieldPath(fields, offset, whole) {
  const field = fields.find(
    (it) => it.offset <= offset && offset < it.offset + shapes[it.shape].size,
  );
  return field
    ? `.${field.name}${selectors(shapes[field.shape], offset - field.offset, whole)}`
    : '';
}

/** @param {string} lower @param {number} count @returns {string} An index may have 64 bits. */
export function indexAfter(lower, count) {
  return String(BigInt(lower) + BigInt(count));
}
