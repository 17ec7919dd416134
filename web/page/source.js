// The source pane, and the list of errors below it.

import { data } from './data.js';
import { button, byId, clicked, html, marker, remark, reveal } from './dom.js';
import { focusNode, nodeAt, select, showProblem, state } from './state.js';

/** The text, cut wherever a node, an error or a line begins or ends. @type {{start: number, element: HTMLElement}[]} */
const segments = [];
const markSource = marker('marked');

export function buildSource() {
  const cuts = new Set([...data.nodes, ...data.errors].flatMap(({ range }) => range));
  let start = 0;
  data.source
    .replace(/\n$/, '')
    .split('\n')
    .forEach((text, index) => {
      byId('source').append(
        html(
          'div',
          'line',
          html('span', 'number', String(index + 1)),
          buildLine(text, start, cuts),
        ),
      );
      start += text.length + 1;
    });
  data.errors.forEach(({ range }) =>
    within(range).forEach((element) => element.classList.add('wrong')),
  );
  byId('source').addEventListener('click', (event) => {
    const offset = clicked(event, 'offset');
    if (offset !== null) select(nodeAt(offset));
  });
  buildErrors();
}

/**
 * @param {string} text
 * @param {number} start
 * @param {Set<number>} cuts
 * @returns {DocumentFragment}
 */
function buildLine(text, start, cuts) {
  const line = document.createDocumentFragment();
  // The indentation is never marked.
  let from = text.length - text.trimStart().length;
  line.append(text.slice(0, from));
  for (let to = from + 1; to <= text.length; to++) {
    if (to < text.length && !cuts.has(start + to)) continue;
    const element = html('span', '', text.slice(from, to));
    element.dataset.offset = String(start + from);
    segments.push({ start: start + from, element });
    line.append(element);
    from = to;
  }
  return line;
}

function buildErrors() {
  for (const problem of data.errors) {
    const label = html('b', '', `${problem.severity === 'warning' ? '⚠' : '✖'} ${problem.place} `);
    byId('errors').append(button('', () => showProblem(problem), label, problem.message));
  }
  if (data.moreErrors > 0) byId('errors').append(remark(`and ${data.moreErrors} more`));
}

/**
 * @param {import('./data.js').TextRange} range
 * @returns {HTMLElement[]}
 */
function within([from, to]) {
  return segments.filter(({ start }) => from <= start && start < to).map(({ element }) => element);
}

export function renderSource() {
  const range = state.problem?.range ?? data.nodes[focusNode()].range;
  const marked = within(range);
  markSource(marked);
  reveal(byId('source'), marked[0] ?? segments.findLast(({ start }) => start <= range[0])?.element);
}
