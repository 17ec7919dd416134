// The pane beside the tree: the node, value or instruction in hand, explained.

import {
  attributeOf,
  codeFrom,
  data,
  describeNode,
  hitsIn,
  instructions,
  isCheck,
  isCopy,
  historyOf,
  steps,
  stepsAt,
  titleOf,
  usersOf,
  valueText,
  waitingFor,
} from './data.js';
import { button, byId, html, remark } from './dom.js';
import { originalOf, ownHits, readsOf } from './spotlight.js';
import { pick, state, valuesAt } from './state.js';
import { instructionLink, nodeLink, valueRow, wholeValue } from './values.js';
import { guidance, introduction } from './welcome.js';

const [MOST_LISTED, EARLIER_ROUNDS] = [60, 10];
/** What the less common kinds of attribute are. @type {Record<string, string>} */
const KINDS = {
  let: 'It is local to its production.',
  tree: 'It is a subtree that the rule builds.',
  collect: 'Other nodes contribute to it.',
  contribution: 'It is a part of a contribution to a collection.',
  survey: 'It gathers the contributions to a collection.',
};
/** A longer value is set in smaller type. */
const LONGEST_HEADLINE = 90;

export function renderInspector() {
  if (state.view !== 'evaluation') return;
  const [title, content] = explanation();
  if (byId('guide').textContent !== guidance()) byId('inspector').scrollTop = 0;
  byId('guide').textContent = guidance();
  byId('inspector-title').textContent = title;
  byId('inspector').replaceChildren(...content);
}

/** @returns {[string, HTMLElement[]]} */
function explanation() {
  const { step, selected, problem, address, replaying } = state;
  const instruction = instructions.get(address ?? -1);
  if (step !== null) return [replaying ? `Step ${step + 1}` : 'Value', explainStep(step)];
  if (instruction) return ['Instruction', explainInstruction(instruction)];
  if (problem)
    return [
      `At ${problem.place}`,
      [html('p', 'headline failed', problem.message), ...problem.details.map((it) => remark(it))],
    ];
  return selected === null ? ['Start here', introduction()] : ['Node', explainNode(selected)];
}

/**
 * A list under a heading, or nothing if it is empty.
 * @template T
 * @param {string} name
 * @param {string} heading
 * @param {T[]} items
 * @param {(item: T) => HTMLElement} row
 * @returns {HTMLElement[]}
 */
function section(name, heading, items, row) {
  if (items.length === 0) return [];
  const rest = items.length > MOST_LISTED ? [remark(`and ${items.length - MOST_LISTED} more`)] : [];
  return [
    html('h3', '', heading),
    html('ul', name, ...items.slice(0, MOST_LISTED).map(row)),
    ...rest,
  ];
}

/** @param {number} id @returns {HTMLElement[]} */
function explainStep(id) {
  const { node, label, rule, owner, failed, round } = steps[id];
  const details = data.errors.find(({ step }) => step === id)?.details ?? [];
  const elsewhere = (/** @type {number} */ it) => ({ withNode: steps[it].node !== node });
  const row = (/** @type {number} */ it) => valueRow(it, elsewhere(it));
  const waiting = state.replaying
    ? waitingFor(id).filter((it) => !(state.foldCopies && isCopy(it)))
    : [];
  const [original, rounds] = [originalOf(id), historyOf(id)];
  const application =
    round?.number === 0
      ? [remark('This is the start value. The rule is applied from the next round on.')]
      : [];
  return [
    html(
      'p',
      `headline${failed ? ' failed' : valueText(id).length > LONGEST_HEADLINE ? ' long' : ''}`,
      isCheck(id) ? `${label} ` : `${label} = `,
      wholeValue(id, ownHits(id)),
    ),
    remark('at ', nodeLink(node), '. ', isCheck(id) ? '' : description(attributeOf(id))),
    ...details.map((detail) => remark(detail)),
    ...application,
    html('h3', '', `By this ${rule.origin} of `, nodeLink(owner, titleOf(owner))),
    html('pre', 'equation', rule.text),
    html('p', 'remark whence', rule.line.split('/').slice(-2).join('/')),
    ...section('reads', 'It read', readsOf(id), (read) =>
      valueRow(read, { ...elsewhere(read), hits: hitsIn(read, [id]) }),
    ),
    ...section(
      'original',
      'The copies began with',
      original === id || readsOf(id).includes(original) ? [] : [original],
      row,
    ),
    ...section(
      'rounds',
      'Round by round',
      rounds.slice(Math.max(0, rounds.indexOf(id) - EARLIER_ROUNDS)),
      roundRow,
    ),
    ...(state.replaying
      ? section('waiting', 'Waiting for it, nearest first', waiting, row)
      : uses(id, row)),
  ];
}

/** @param {import('./data.js').Attribute} attribute @returns {string} */
function description({ doc, kind, circular }) {
  const ring = circular ? 'It is circular: its rule is applied until nothing changes.' : '';
  return [doc, KINDS[kind] ?? '', ring].join(' ').trim();
}

/** @param {number} id @returns {HTMLElement} */
function roundRow(id) {
  const { number, changed } = steps[id].round ?? { number: 0, changed: null };
  const row = valueRow(id, { name: number === 0 ? 'start' : `round ${number}`, known: true });
  if (number > 0 && changed !== null)
    row.append(' ', html('span', 'of', changed ? 'changed' : 'the same'));
  row.classList.toggle('current', id === state.step);
  return row;
}

/**
 * @param {number} id
 * @param {(id: number) => HTMLElement} row
 * @returns {HTMLElement[]}
 */
function uses(id, row) {
  const users = new Set(usersOf[id]);
  const folded = (/** @type {number} */ user) => state.foldCopies && isCopy(user);
  // A set's loop also visits what is added on the way.
  for (const user of users) {
    if (folded(user)) usersOf[user].forEach((next) => users.add(next));
  }
  const sections = [
    ...section('code', 'It went into the code', codeFrom[id], (it) =>
      html('li', 'value', instructionLink(it)),
    ),
    ...section(
      'users',
      'It is read by',
      [...users].filter((user) => !folded(user)),
      row,
    ),
  ];
  if (id >= data.needed)
    return [...sections, remark('The compiler did not need it. It was computed for this page.')];
  return sections.length > 0 || isCheck(id)
    ? sections
    : [remark('The compiler itself asked for it.')];
}

/**
 * A node's values, topic by topic.
 * @param {number} node
 * @returns {HTMLElement[]}
 */
function explainNode(node) {
  const { parent, field, built, replaced } = data.nodes[node];
  const values = valuesAt(node);
  const topicOf = (/** @type {number} */ id) =>
    state.topic ?? data.topics.find(({ attributes }) => attributes.includes(steps[id].attribute));
  const row = (/** @type {number} */ id) => valueRow(id, { hits: ownHits(id) });
  const group = (/** @type {string} */ name, /** @type {(id: number) => boolean} */ belongs) =>
    section('values', name, values.filter(belongs), row);
  const role = built
    ? 'Built by a rule, as'
    : replaced
      ? 'Replaced by a copy in a built tree. It is'
      : 'It is';
  return [
    html('p', 'headline', describeNode(node)),
    parent === null
      ? remark('It is the root.')
      : remark(`${role} ${field ? `the ${field}` : 'an item'} of `, nodeLink(parent)),
    ...group('failed checks', (id) => Boolean(steps[id].failed)),
    ...data.topics.flatMap((topic) =>
      group(topic.name, (id) => !isCheck(id) && topicOf(id) === topic),
    ),
    ...group('other values', (id) => !isCheck(id) && !topicOf(id)),
    ...group('checks', (id) => isCheck(id) && !steps[id].failed),
    ...(values.length > 0
      ? []
      : [
          remark(
            stepsAt[node].length > 0
              ? 'It has none of the chosen attributes.'
              : 'It has no attributes.',
          ),
        ]),
  ];
}

/** @param {import('./data.js').Instruction} instruction @returns {HTMLElement[]} */
function explainInstruction({ address, node, parts, sources, target }) {
  const operands = parts.map(({ text, step }) =>
    step === undefined ? text : button('link', () => pick(step), text),
  );
  const landing = instructions.get(target ?? -1);
  return [
    html('p', 'headline', `${address}: `, ...operands),
    remark('It is code for ', nodeLink(node)),
    ...section('reads', 'It was made from', sources, (id) =>
      valueRow(id, { withNode: steps[id].node !== node }),
    ),
    ...section('code', 'It leads to', landing ? [landing] : [], (it) =>
      html('li', 'value', instructionLink(it)),
    ),
  ];
}
