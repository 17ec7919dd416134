// The stack pane: the frames, with an arrow from each link and address to where it leads.

import { arrowThrough, button, byId, counted, html, remark, svg } from './dom.js';
import { rowsOf } from './frames.js';
import { reveal } from './listing.js';
import { NO_RETURN, cellAt, nameOfCell } from './replay.js';
import { state, update } from './state.js';

/**
 * @typedef {import('./replay.js').Activation} Activation
 * @typedef {import('./frames.js').Row & {element: HTMLElement}} DrawnRow
 * @typedef {{sp: number, ap: number, changed: number[], frames: Activation[]}} Scene
 */

/** Of a deep stack, these frames at the top are shown, and those that they point into. */
const TOP_FRAMES = 8;
const PREVIEWED_CELLS = 4;
/** An arrow leaves a row a little below its middle, and enters a little above. */
const APART = 3;
const [FIRST_TRACK, TRACK_GAP] = [13, 7];

/** The moment whose change was last scrolled to. Opening an array must not scroll away from it. */
let revealed = -1;

/** @param {Scene} scene */
export function renderStack(scene) {
  const { frames } = scene;
  const topRows = frames.slice(0, TOP_FRAMES).flatMap(rowsOf);
  const targets = topRows.filter(({ kind }) => kind !== 'dynamic').map(addressIn);
  const isWanted = (/** @type {Activation} */ { bottom, top }, /** @type {number} */ index) =>
    index < TOP_FRAMES ||
    index === frames.length - 1 ||
    targets.some((it) => bottom <= it && it <= top);
  /** @type {DrawnRow[]} */
  const rows = [];
  let skipped = 0;
  const boxes = frames.flatMap((frame, index) => {
    if (!isWanted(frame, index)) {
      skipped++;
      return [];
    }
    const gap = skipped > 0 ? [remark(`⋮ ${counted(skipped, 'more frame')}`)] : [];
    const own = rowsOf(frame).map((row) => ({ ...row, element: drawRow(row, frame, scene) }));
    own.forEach((row) => rows.push(row));
    skipped = 0;
    return [...gap, drawFrame(frame, own, scene)];
  });
  const sheet = html('div', 'frames', ...boxes);
  byId('stack').replaceChildren(sheet);
  sheet.append(drawPointers(rows, sheet.getBoundingClientRect()));
  const news = rows.find(({ element }) => element.matches('.changed')) ?? rows[0];
  if (news && state.moment !== revealed) reveal(byId('stack'), news.element);
  revealed = state.moment;
}

/** @param {import('./frames.js').Row} row @returns {number} Where it points, or 0. */
function addressIn({ place, size, key }) {
  return size === 1 && !key && cellAt(place).startsWith('@') ? Number(cellAt(place).slice(1)) : 0;
}

/**
 * @param {Activation} frame
 * @param {DrawnRow[]} rows
 * @param {Scene} scene
 * @returns {HTMLElement}
 */
function drawFrame({ routine, base, pending }, rows, { ap }) {
  const note = pending ? 'being prepared' : base === ap ? 'running' : '';
  const cells = html('div', 'cells');
  rows.forEach(({ element }) => cells.append(element));
  const heading = html('h3', '', routine.name, ' ', html('span', 'of', note));
  return html(
    'div',
    `frame ${pending ? 'pending' : base === ap ? 'running' : 'waiting'}`,
    heading,
    cells,
  );
}

/**
 * @param {import('./frames.js').Row} row
 * @param {Activation} frame
 * @param {Scene} scene
 * @returns {HTMLElement}
 */
function drawRow(row, frame, { sp, ap, changed, frames }) {
  const { kind, place, size, depth, key } = row;
  const open = key !== undefined && state.opened.has(key);
  const holds = (/** @type {number} */ it) => !open && place <= it && it < place + size;
  const registers = [holds(sp) ? 'SP' : '', holds(ap) ? 'AP' : ''].join(' ').trim();
  const name =
    key === undefined
      ? html('span', '', kind === 'reference' ? `VAR ${row.name}` : row.name)
      : opener(row.name, key);
  name.style.marginLeft = `${depth}ch`;
  return html(
    'div',
    `row ${kind}${changed.some(holds) ? ' changed' : ''}`,
    html('span', 'register', registers),
    html('span', 'place', size > 1 ? `${place}…` : String(place)),
    name,
    html('span', 'content', open ? '' : contentOf(row, frame, frames)),
  );
}

/** @param {string} name @param {string} key @returns {HTMLElement} */
function opener(name, key) {
  const toggle = () => {
    if (!state.opened.delete(key)) state.opened.add(key);
    update({});
  };
  const element = button('opener', toggle, name);
  element.dataset.key = key;
  element.setAttribute('aria-expanded', String(state.opened.has(key)));
  return element;
}

/**
 * @param {import('./frames.js').Row} row
 * @param {Activation} frame
 * @param {Activation[]} frames
 * @returns {string}
 */
function contentOf(row, { pending }, frames) {
  const { kind, place, size } = row;
  const [cell, address] = [cellAt(place), addressIn(row)];
  if (kind === 'return')
    return cell !== NO_RETURN ? cell.slice(4) : pending ? 'not set yet' : 'none';
  if (kind === 'static' || kind === 'dynamic') {
    const target = frames.find(({ base }) => base === address);
    return target ? `${cell} ${target.routine.name}` : cell === '@0' ? 'none' : cell;
  }
  if (address > 0) return `${cell} ${nameOfCell(address, frames, true)}`;
  const first = Array.from({ length: Math.min(size, PREVIEWED_CELLS) }, (_, index) =>
    cellAt(place + index),
  );
  return [...first, ...(size > first.length ? ['…'] : [])].join(', ');
}

/**
 * Static links run on the left of the frames, and dynamic links and addresses on the right.
 * @param {DrawnRow[]} rows
 * @param {DOMRect} sheet
 * @returns {SVGElement}
 */
function drawPointers(rows, sheet) {
  const middle = (/** @type {DrawnRow} */ { element }) => {
    const { top, height } = element.getBoundingClientRect();
    return top + height / 2 - sheet.top;
  };
  const pointers = rows.flatMap((row) => {
    const address = addressIn(row);
    const target = rows.findLast(({ place, size }) => place <= address && address < place + size);
    const kind = row.kind === 'static' || row.kind === 'dynamic' ? row.kind : 'address';
    const waiting = kind === 'address' && row.element.closest('.waiting') !== null;
    return target
      ? [{ kind, from: middle(row) + APART, to: middle(target) - APART, track: 0, waiting }]
      : [];
  });
  // Links run closest to the frames, and short arrows inside long ones.
  pointers.sort(
    (a, b) => b.kind.localeCompare(a.kind) || Math.abs(a.to - a.from) - Math.abs(b.to - b.from),
  );
  const frame = rows[0]?.element.closest('.frame')?.getBoundingClientRect() ?? sheet;
  const arrows = pointers.map((pointer, index) => {
    const { kind, from, to, waiting } = pointer;
    const earlier = pointers.slice(0, index).filter((other) => clashes(pointer, other));
    while (earlier.some(({ track }) => track === pointer.track)) pointer.track++;
    const side = kind === 'static' ? -1 : 1;
    const edge = (side < 0 ? frame.left : frame.right) - sheet.left;
    const tracks = Math.max(
      1,
      Math.ceil(((side < 0 ? edge : sheet.width - edge) - FIRST_TRACK - 1) / TRACK_GAP),
    );
    const x = edge + side * (FIRST_TRACK + TRACK_GAP * (pointer.track % tracks));
    return arrowThrough(waiting ? `${kind} faint` : kind, [
      [edge, from],
      [x, from],
      [x, to],
      [edge, to],
    ]);
  });
  return svg('svg', { class: 'margin', 'aria-hidden': 'true' }, ...arrows);
}

/**
 * Whether two arrows need different tracks. Those of a kind to one cell flow together.
 * @template {{kind: string, from: number, to: number}} Pointer
 * @param {Pointer} a
 * @param {Pointer} b
 * @returns {boolean}
 */
function clashes(a, b) {
  const isAbove = (/** @type {Pointer} */ upper, /** @type {Pointer} */ lower) =>
    Math.max(upper.from, upper.to) + 3 * APART < Math.min(lower.from, lower.to);
  const apart = isAbove(a, b) || isAbove(b, a);
  const sameSide = (a.kind === 'static') === (b.kind === 'static');
  return sameSide && !apart && !(a.kind === b.kind && a.to === b.to);
}
