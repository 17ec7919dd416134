// A frame as rows: its links, its variables, which can be opened, and the operands above them.

import { LINK_NAMES, indexAfter, shapes } from './replay.js';
import { state } from './state.js';

/**
 * @typedef {import('./data.js').Shape} Shape
 * @typedef {{kind: string, name: string, place: number, size: number, depth: number, key?: string}} Row
 *   A row with a `key` can be opened.
 */

const LINK_KINDS = ['static', 'dynamic', 'return'];
/** A longer array opens into ranges. */
const MOST_ELEMENTS = 20;
const MOST_OPERANDS = 10;

/**
 * @param {import('./replay.js').Activation} frame
 * @returns {Row[]} From the top down.
 */
export function rowsOf({ routine, base, bottom, top }) {
  const links = LINK_NAMES.map((name, index) => ({
    kind: LINK_KINDS[index],
    name,
    place: base + index,
    size: 1,
    depth: 0,
  }));
  const variables = routine.variables
    .filter(({ offset, shape }) => base + offset + shapes[shape].size - 1 <= top)
    .flatMap(({ name, offset, shape }) => partRows(name, base + offset, shapes[shape], 0));
  /** @type {Row[]} */
  const rows = [];
  let next = bottom;
  for (const row of [...links, ...variables].sort((a, b) => a.place - b.place)) {
    rows.push(...operandRows(next, row.place), row);
    next = Math.max(next, row.place + row.size);
  }
  // What is open stays below the row that opens it.
  const order = (/** @type {Row} */ row) => row.place + row.size;
  return [...rows, ...operandRows(next, top + 1)].sort(
    (a, b) => order(b) - order(a) || a.depth - b.depth,
  );
}

/** @param {number} from @param {number} to @returns {Row[]} */
function operandRows(from, to) {
  const skipped = Math.max(0, to - from - MOST_OPERANDS);
  const rows = Array.from({ length: to - from - skipped }, (_, index) => ({
    kind: 'operand',
    name: 'operand',
    place: from + skipped + index,
    size: 1,
    depth: 0,
  }));
  return skipped > 0
    ? [{ kind: 'operand', name: `${skipped} more`, place: from, size: skipped, depth: 0 }, ...rows]
    : rows;
}

/**
 * A variable or a part of one, and if it is open, its own parts.
 * @param {string} name
 * @param {number} place
 * @param {Shape} shape
 * @param {number} depth
 * @returns {Row[]}
 */
function partRows(name, place, shape, depth) {
  const { size, reference, lower = '0', element, fields } = shape;
  const row = { kind: reference ? 'reference' : 'variable', name, place, size, depth };
  if (size === 0) return [];
  if (element === undefined && !fields) return [row];
  const key = `${place}.${depth}`;
  const bounds =
    element === undefined
      ? ''
      : `[${lower}..${indexAfter(lower, size / shapes[element].size - 1)}]`;
  const parts = state.opened.has(key) ? partsOf(name, shape) : [];
  return [
    { ...row, name: name + bounds, key },
    ...parts.flatMap((part) => partRows(part.name, place + part.offset, part.shape, depth + 1)),
  ];
}

/**
 * @param {string} name
 * @param {Shape} shape
 * @returns {{name: string, offset: number, shape: Shape}[]}
 */
function partsOf(name, { size, lower = '0', element, fields = [] }) {
  if (element === undefined) {
    return fields.map((it) => ({
      name: `${name}.${it.name}`,
      offset: it.offset,
      shape: shapes[it.shape],
    }));
  }
  const cells = shapes[element].size;
  let stride = 1;
  while (size / cells / stride > MOST_ELEMENTS) stride *= 10;
  return Array.from({ length: Math.ceil(size / cells / stride) }, (_, index) => {
    const [first, offset] = [indexAfter(lower, index * stride), index * stride * cells];
    if (stride === 1) return { name: `${name}[${first}]`, offset, shape: shapes[element] };
    return {
      name,
      offset,
      shape: { size: Math.min(stride * cells, size - offset), lower: first, element },
    };
  });
}
