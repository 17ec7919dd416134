// The machine view: replays the recorded run, forward and back.

import { data } from './data.js';
import { byId, html, remark } from './dom.js';
import { state } from './state.js';

/** @typedef {import('./data.js').Run} Run */

const LINK_NAMES = ['static link', 'dynamic link', 'return address'];
const MOST_FRAMES = 12;
/** The cells shown at the start of an array, and at the top of a frame's operands. */
const [ARRAY_CELLS, OPERAND_CELLS] = [3, 10];
const MOST_VARIABLES = 40;

/** The cells at the moment on show. A missing one is undefined. @type {Map<number, string>} */
const store = new Map();
/** For each moment that has been applied, the values that it replaced. @type {[number, string][][]} */
const undo = [];

/** @param {Run} run */
function replay(run) {
  while (undo.length > state.moment + 1) {
    undo.pop()?.forEach(([place, value]) => store.set(place, value));
  }
  while (undo.length <= state.moment) {
    const changes = run.moments[undo.length][4];
    undo.push(changes.map(([place]) => [place, store.get(place) ?? '?']));
    changes.forEach(([place, value]) => store.set(place, value));
  }
}

export function renderMachine() {
  const { run } = data;
  if (state.view !== 'machine' || !run) return;
  replay(run);
  renderInstruction(run);
  renderStack(run);
  byId('output').textContent = run.moments
    .slice(0, state.moment + 1)
    .map((moment) => moment[5])
    .join('');
  byId('output').scrollTop = byId('output').scrollHeight;
}

/** @param {Run} run */
function renderInstruction(run) {
  const [executed, pc, sp, frame] = run.moments[state.moment];
  const spell = (/** @type {number} */ address) =>
    run.code[address - run.code[0].address]?.text ?? '';
  const atEnd = state.moment === run.moments.length - 1;
  byId('instruction').replaceChildren(
    html(
      'p',
      'headline',
      executed === null ? 'Before the first instruction' : `${executed}: ${spell(executed)}`,
    ),
    html('pre', 'equation', `PC = ${pc}   SP = ${sp}   AP = ${run.frames[frame].base}`),
    atEnd
      ? html('p', 'ending', run.ending)
      : remark(`Next is ${spell(pc)}. ${run.cut ? run.ending : ''}`),
  );
}

/**
 * The frames from the top down. Of a deep stack, the middle is left out.
 * @param {Run} run
 */
function renderStack(run) {
  const [, , sp, current] = run.moments[state.moment];
  const frames = [];
  for (let id = /** @type {number | null} */ (current); id !== null; id = run.frames[id].caller) {
    frames.push(run.frames[id]);
  }
  const names = new Map(
    frames.map(({ base, routine }) => [`@${base}`, run.routines[routine].name]),
  );
  const drawn = [];
  let top = sp;
  for (const [index, frame] of frames.entries()) {
    const routine = run.routines[frame.routine];
    // Some languages put the parameters below the links.
    const bottom = frame.base + Math.min(0, routine.variables[0]?.offset ?? 0);
    if (index < MOST_FRAMES || index === frames.length - 1)
      drawn.push(drawFrame(run, frame, [bottom, top], names));
    else if (index === MOST_FRAMES)
      drawn.push(remark(`… ${frames.length - 1 - MOST_FRAMES} more frames …`));
    top = bottom - 1;
  }
  byId('stack').replaceChildren(...drawn);
}

/**
 * @param {Run} run
 * @param {import('./data.js').Frame} frame
 * @param {[number, number]} extent
 * @param {Map<string, string>} frameNames
 * @returns {HTMLElement}
 */
function drawFrame(run, { base, routine }, [bottom, top], frameNames) {
  const [, , sp, current, changes] = run.moments[state.moment];
  const { name, variables } = run.routines[routine];
  const changed = new Set(changes.slice(0, OPERAND_CELLS).map(([place]) => place));
  const variableAt = (/** @type {number} */ place) =>
    variables.find(({ offset, size }) => base + offset <= place && place < base + offset + size);
  const cellsFrom = (/** @type {number} */ from, /** @type {number} */ length) =>
    Array.from({ length }, (_, index) => from + index);
  const places = new Set([
    ...cellsFrom(base, LINK_NAMES.length),
    ...variables
      .slice(0, MOST_VARIABLES)
      .flatMap(({ offset, size }) => cellsFrom(base + offset, Math.min(size, ARRAY_CELLS))),
    ...cellsFrom(top - OPERAND_CELLS + 1, OPERAND_CELLS).filter((place) => !variableAt(place)),
    ...changed,
    top,
  ]);
  const shown = [...places]
    .filter((place) => bottom <= place && place <= top)
    .sort((a, b) => b - a);
  const rows = shown.flatMap((place, index) => {
    const [variable, link, value] = [
      variableAt(place),
      LINK_NAMES[place - base],
      store.get(place) ?? '?',
    ];
    const label = variable
      ? variable.name + (variable.size > 1 ? ` +${place - base - variable.offset}` : '')
      : link;
    const registers = [
      place === sp ? 'SP' : '',
      place === run.frames[current].base ? 'AP' : '',
    ].join('');
    const target = link && frameNames.has(value) ? ` → ${frameNames.get(value)}` : '';
    const kind = `${link ? 'link' : ''} ${label ? '' : 'operand'} ${changed.has(place) ? 'changed' : ''}`;
    const row = tableRow(kind, [
      registers && `${registers} ▶`,
      String(place),
      label ?? 'operand',
      value + target,
    ]);
    const skipped = place - (shown[index + 1] ?? bottom - 1) - 1;
    return skipped > 0 ? [row, tableRow('gap', ['', '⋮', `${skipped} more`, ''])] : [row];
  });
  return html('div', 'frame', html('h3', '', name), html('table', '', ...rows));
}

/**
 * @param {string} className
 * @param {string[]} cells
 * @returns {HTMLElement}
 */
function tableRow(className, cells) {
  return html('tr', className, ...cells.map((text) => html('td', '', text)));
}
