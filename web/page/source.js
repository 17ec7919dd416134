// The source pane, and the list of errors below it.

import { data, hasText, lineOf, nodeAt } from './data.js';
import { button, byId, clicked, html, marker, remark } from './dom.js';
import { Listing, numberedLine } from './listing.js';
import { currentInstruction } from './replay.js';
import { referencesAmong, spotlight } from './spotlight.js';
import { nodeInHand, select, showProblem, state } from './state.js';

/** The text, cut wherever a node, an error or a line begins or ends. @type {{start: number, element: HTMLElement}[]} */
const segments = [];
const cuts = new Set([
  ...data.nodes.flatMap(({ range, token }) => [...range, ...token]),
  ...data.errors.flatMap(({ range }) => range),
]);
const sourceListing = new Listing('source', buildLines());
const [markSource, markSpanned, markTarget, markTargetLine] = [
  'marked',
  'spanned',
  'target',
  'target',
].map(marker);

export function buildSource() {
  data.errors.forEach(({ range }) =>
    within(range).forEach((element) => element.classList.add('wrong')),
  );
  byId('source').addEventListener('click', (event) => {
    const offset = clicked(event, 'offset');
    if (offset === null) return;
    const problem = data.errors.find(({ range }) => range[0] <= offset && offset < range[1]);
    // A second click on an error shows its node.
    if (problem && problem !== state.problem) showProblem(problem);
    else select(nodeAt(offset));
  });
  for (const problem of data.errors) {
    const label = html('b', '', `${problem.severity === 'warning' ? '⚠' : '✖'} ${problem.place} `);
    byId('errors').append(button('', () => showProblem(problem), label, problem.message));
  }
  if (data.moreErrors > 0) byId('errors').append(remark(`and ${data.moreErrors} more`));
}

/** @returns {HTMLElement[]} */
function buildLines() {
  let start = 0;
  return data.source
    .replace(/\n$/, '')
    .split('\n')
    .map((text, index) => {
      const line = numberedLine(index + 1, cutLine(text, start));
      line.style.setProperty('--indent', `${Math.min(text.search(/[^ ]|$/), 16)}ch`);
      start += text.length + 1;
      return line;
    });
}

/**
 * @param {string} text
 * @param {number} start
 * @returns {import('./dom.js').Content[]}
 */
function cutLine(text, start) {
  // The indentation is never marked.
  let from = text.length - text.trimStart().length;
  /** @type {import('./dom.js').Content[]} */
  const parts = [text.slice(0, from)];
  for (let to = from + 1; to <= text.length; to++) {
    if (to < text.length && !cuts.has(start + to)) continue;
    const element = html('span', '', text.slice(from, to));
    element.dataset.offset = String(start + from);
    segments.push({ start: start + from, element });
    parts.push(element);
    from = to;
  }
  return parts;
}

/**
 * @param {import('./data.js').TextRange} range
 * @returns {HTMLElement[]}
 */
function within([from, to]) {
  return segments.filter(({ start }) => from <= start && start < to).map(({ element }) => element);
}

/**
 * Takes the next or the previous word of the source in hand, or the first of another line.
 * @param {number} direction
 * @param {boolean} byLine
 */
export function walkSource(direction, byLine) {
  const at = nodeInHand();
  const start = (/** @type {number} */ node) => data.nodes[node].token[0];
  const order = byLine ? lineOf : start;
  const ahead = [...data.nodes.keys()].filter(
    (node) =>
      hasText(node) &&
      !data.nodes[node].list &&
      !data.nodes[node].replaced &&
      (at === null || direction * (order(node) - order(at)) > 0),
  );
  // Of nodes at one place, the innermost.
  ahead.sort((a, b) => direction * (order(a) - order(b)) || start(a) - start(b) || b - a);
  if (ahead.length > 0) select(ahead[0]);
}

export function renderSource() {
  const light = spotlight();
  const running = state.view === 'machine';
  const node = running ? (state.selected ?? currentInstruction()?.node ?? null) : light.node;
  const spanned = node === null ? [] : within(data.nodes[node].range);
  const lines = [...new Set(spanned.flatMap((element) => element.parentElement ?? []))];
  // A phrase of several lines gets a bar beside it, so that it does not drown the pane in colour.
  const marked = node !== null && lines.length > 1 ? within(data.nodes[node].token) : spanned;
  markSource(state.problem && !running ? within(state.problem.range) : marked);
  markSpanned(lines.length > 1 ? lines : []);

  const references = running ? [] : [...light.references, ...referencesAmong(light.reads)];
  const target = references.find(({ to }) => to !== node && hasText(to))?.to;
  const to = target === undefined ? null : lineOf(target) - 1;
  markTarget(target === undefined ? [] : within(data.nodes[target].token));
  markTargetLine(to === null ? [] : sourceListing.lines.slice(to, to + 1));
  const line = state.problem
    ? parseInt(state.problem.place)
    : node !== null && hasText(node) && lineOf(node);
  sourceListing.show(line ? line - 1 : null, to);
}
