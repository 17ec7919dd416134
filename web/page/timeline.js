// The timeline: the steps of the evaluation, or the instructions that the machine executes.

import { data, steps, stepsAt } from './data.js';
import { byId, counted, inputById } from './dom.js';
import { isLandmark } from './machine.js';
import { NOTHING_IN_HAND, foldsAbove, isShown, state, update } from './state.js';

/** The timer of the next step, while playing. @type {number | null} */
let playing = null;

/** @returns {number} */
export function timelineEnd() {
  return (state.view === 'machine' ? (data.run?.moments.length ?? 1) : steps.length) - 1;
}

/** @param {number} place @returns {boolean} */
function isStop(place) {
  return state.view === 'machine' || (isShown(place) && foldsAbove(steps[place].node).length === 0);
}

/**
 * The nearest stop from `place` on in one direction.
 * @param {number} place
 * @param {number} direction
 * @param {(place: number) => boolean} wanted
 * @returns {number | null}
 */
function nextStop(place, direction, wanted = isStop) {
  for (let at = place; at >= 0 && at <= timelineEnd(); at += direction) {
    if (wanted(at)) return at;
  }
  return null;
}

/** @param {number | null} place */
function arriveAt(place) {
  if (place === null) return renderTimeline();
  const time = state.view === 'machine' ? { moment: place } : { step: place, replaying: true };
  update({ ...NOTHING_IN_HAND, ...time });
}

/**
 * Moves by a number of stops, and tells whether there was any.
 * @param {number} count
 * @returns {boolean}
 */
function move(count) {
  const direction = Math.sign(count);
  let [place, found] = [startingPlace(direction), false];
  for (let left = Math.abs(count); left > 0; left--) {
    const next = nextStop(place + direction, direction);
    if (next !== null) [place, found] = [next, true];
  }
  arriveAt(found ? place : null);
  return found;
}

/**
 * With no step in hand, the steps begin at the node in hand, or else at one end.
 * @param {number} direction
 * @returns {number}
 */
function startingPlace(direction) {
  if (state.view === 'machine') return state.moment;
  if (state.step !== null) return state.step;
  const own = state.selected === null ? [] : stepsAt[state.selected].filter(isStop);
  if (own.length === 0) return direction > 0 ? -1 : steps.length;
  return direction > 0 ? Math.min(...own) - 1 : Math.max(...own) + 1;
}

export function pause() {
  if (playing !== null) clearTimeout(playing);
  playing = null;
}

export function togglePlaying() {
  if (playing === null) play();
  else pause();
  renderTimeline();
}

function play() {
  playing = window.setTimeout(play, Number(inputById('speed').value));
  if (!move(1)) togglePlaying();
}

/** @param {number} count */
export function stepBy(count) {
  pause();
  move(count);
}

/**
 * Goes to the stop at or before `place`, or else the first.
 * @param {number} place
 */
export function jumpTo(place) {
  pause();
  arriveAt(nextStop(place, -1) ?? nextStop(place, 1));
}

/**
 * Runs to the next line, call or return, or else to the end.
 * @param {'line' | 'call' | 'return'} kind
 * @param {number} direction
 */
export function runTo(kind, direction) {
  if (state.view !== 'machine') return;
  const landmark = nextStop(state.moment + direction, direction, (at) => isLandmark(kind, at));
  jumpTo(landmark ?? (direction > 0 ? timelineEnd() : 0));
}

export function renderTimeline() {
  const [end, machine] = [timelineEnd(), state.view === 'machine'];
  const place = machine ? state.moment : state.step;
  Object.assign(inputById('scrubber'), { max: String(end), value: String(place ?? end) });
  byId('counter').textContent = machine
    ? `Step ${place} of ${end}${data.run?.cut ? ' (cut)' : ''}`
    : place === null
      ? `All ${counted(end + 1, 'step')} done`
      : `Step ${place + 1} of ${end + 1}`;
  byId('play').textContent = playing === null ? 'Play' : 'Pause';
}
