// The panel below the tree: a value with its equation, what it read, and what waits for it or uses it.

import {
  attributeOf,
  data,
  describeNode,
  directionOf,
  isCopy,
  steps,
  stepsAt,
  usersOf,
  waitingFor,
} from './data.js';
import { button, byId, html, remark, shorten } from './dom.js';
import { originOf, pick, state, subject } from './state.js';

const MOST_LISTED = 60;

export function renderInspector() {
  if (state.view !== 'evaluation') return;
  if (state.selected === null) explainStep(subject());
  else listNode(state.selected);
}

/** @param {number} id */
function explainStep(id) {
  const { node, value, rule, owner, reads, failed } = steps[id];
  const { name, kind, doc } = attributeOf(id);
  const details = data.errors.find(({ step }) => step === id)?.details ?? [];
  byId('subject-title').textContent = `Step ${id + 1}, at ${describeNode(node)}`;
  byId('subject').replaceChildren(
    html(
      'p',
      `headline${failed ? ' failed' : ''}`,
      kind === 'check' ? `check ${value}` : `${name} = ${value}`,
    ),
    remark(details.join('; ') || `(${kind}) ${doc}`),
    html('pre', 'equation', rule.text),
    remark(`${rule.origin} of ${describeNode(owner)} · ${rule.line}`),
  );
  fill('reads', [...new Set(reads.map(originOf))], 'The rule reads no attribute.');
  if (state.picked === null) {
    byId('users-title').textContent = 'Pending demands, innermost first';
    fill(
      'users',
      waitingFor(id).filter((it) => !(state.foldCopies && isCopy(it))),
      'None: the compiler itself asked for this.',
    );
  } else {
    byId('users-title').textContent = 'Used by';
    fill('users', usersThroughCopies(id), 'No rule reads it.');
  }
}

/** @param {number} id @returns {number[]} */
function usersThroughCopies(id) {
  const users = new Set(usersOf[id]);
  const folded = (/** @type {number} */ user) => state.foldCopies && isCopy(user);
  // A set's loop also visits what is added on the way.
  for (const user of users) {
    if (folded(user)) usersOf[user].forEach((next) => users.add(next));
  }
  return [...users].filter((user) => !folded(user));
}

/** @param {number} node */
function listNode(node) {
  const { problem } = state;
  const values = stepsAt[node].map((id) => valueButton(id, false));
  byId('subject-title').textContent = problem
    ? `At ${problem.place}`
    : `Node ${describeNode(node)}`;
  byId('subject').replaceChildren(
    ...(problem
      ? [html('p', 'headline failed', problem.message), ...problem.details.map(remark)]
      : [
          values.length > 0
            ? html('div', 'columns', ...values)
            : remark('Nothing was asked of this node.'),
        ]),
  );
  byId('users-title').textContent = 'Used by';
  fill(
    'reads',
    [],
    problem
      ? 'The parser found this, before any rule ran.'
      : 'Choose a value to see where it came from.',
  );
  fill('users', [], '');
}

/**
 * @param {string} pane
 * @param {number[]} ids
 * @param {string} ifNone
 */
function fill(pane, ids, ifNone) {
  const rest = ids.length > MOST_LISTED ? `and ${ids.length - MOST_LISTED} more` : '';
  const listed = ids.slice(0, MOST_LISTED).map((id) => valueButton(id, true));
  byId(pane).replaceChildren(...listed, remark(ids.length === 0 ? ifNone : rest));
}

/**
 * @param {number} id
 * @param {boolean} withNode
 * @returns {HTMLElement}
 */
function valueButton(id, withNode) {
  const { name, inherited } = attributeOf(id);
  const [node, value] = [describeNode(steps[id].node), id <= state.step ? steps[id].value : '?'];
  const element = button(
    `value ${directionOf(id)}`,
    () => pick(id),
    html('b', '', `${inherited ? '↓' : '↑'} ${name} `),
    withNode ? shorten(value, 14) : value,
    html('span', 'of', withNode ? ` ${node}` : ''),
  );
  element.title = `${name} of ${node}: ${value}`;
  return element;
}
