// Values, nodes and instructions as text that can be followed.

import {
  attributeOf,
  describeNode,
  directionOf,
  isCheck,
  referenceOf,
  spell,
  steps,
  valueText,
} from './data.js';
import { button, html, shorten } from './dom.js';
import { isHoldingCheck, isKnown, pick, select, selectInstruction } from './state.js';

const [LONGEST_BRIEF, LONGEST_CONDITION] = [60, 24];

/** @param {number} node @param {string} text @returns {HTMLElement} */
export function nodeLink(node, text = describeNode(node)) {
  const link = button('link', () => select(node), text);
  link.title = describeNode(node);
  return link;
}

/** @param {import('./data.js').Instruction} instruction @returns {HTMLElement} */
export function instructionLink(instruction) {
  const { address } = instruction;
  return button('link', () => selectInstruction(address), `${address}: ${spell(instruction)}`);
}

/**
 * All of a value, line by line, with its hits marked.
 * @param {number} id
 * @param {number[]} hits
 * @returns {HTMLElement}
 */
export function wholeValue(id, hits) {
  const drawPiece = (/** @type {import('./data.js').Piece} */ { text, node }) => {
    if (node === undefined) return text;
    return hits.includes(node) ? html('mark', '', nodeLink(node, text)) : nodeLink(node, text);
  };
  const lines = steps[id].value.map((line) => html('span', '', ...line.map(drawPiece)));
  const scopes = steps[id].value[1]?.[0]?.text.startsWith('in ');
  return html('span', lines.length > 1 ? `lines${scopes ? ' scopes' : ''}` : '', ...lines);
}

/** @param {number} id @returns {string} The start of what a check asks. */
function conditionOf(id) {
  return shorten(steps[id].rule.text.replace(/^\w+\s+|\s+else\b[^]*/g, ''), LONGEST_CONDITION);
}

/**
 * A value in a list. Its name leads to its rule.
 * @param {number} id
 * @param {{withNode?: boolean, hits?: number[], name?: string, known?: boolean}} options
 * @returns {HTMLElement}
 */
export function valueRow(id, { withNode = false, hits = [], name, known = isKnown(id) } = {}) {
  const { node, label, failed, value } = steps[id];
  const arrow = isCheck(id) ? '' : attributeOf(id).inherited ? '↓' : '↑';
  const whole = hits.length > 0 || value.length > 1 || referenceOf(id) !== null;
  const shown = !known ? '?' : whole ? wholeValue(id, hits) : shorten(valueText(id), LONGEST_BRIEF);
  const opener = button('name', () => pick(id), name ?? `${arrow}${label}`);
  opener.title = attributeOf(id).doc;
  const condition = isHoldingCheck(id) ? [' ', html('span', 'of', conditionOf(id))] : [];
  const place = withNode ? [' ', html('span', 'of', `at ${describeNode(node)}`)] : [];
  const row = html(
    'li',
    `value ${directionOf(id)}${failed ? ' failed' : ''}`,
    opener,
    isCheck(id) ? ' ' : ' = ',
    shown,
    ...condition,
    ...place,
  );
  row.addEventListener('click', ({ target }) => {
    if (target instanceof Element && !target.closest('button')) pick(id);
  });
  return row;
}
