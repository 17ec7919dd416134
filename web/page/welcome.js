// What the page says to someone who has chosen nothing yet, and the sentence that guides them on.

import {
  attributeOf,
  attributesNamed,
  data,
  namesOf,
  describeNode,
  hasText,
  instructions,
  isCheck,
  isCopy,
  spell,
  steps,
  valueText,
} from './data.js';
import { button, counted, html, remark, shorten } from './dom.js';
import { spotlight } from './spotlight.js';
import { pick, refilter, state } from './state.js';
import { valueRow } from './values.js';

/** @param {import('./data.js').Topic | null} topic */
export function chooseTopic(topic) {
  refilter({ topic, filter: new Set() });
}

/** @returns {string} One sentence on what is shown, and what to do next. */
export function guidance() {
  const { node, subject, reads, references } = spotlight();
  const instruction = instructions.get(state.address ?? -1);
  if (instruction)
    return `${spell(instruction)} is code for ${describeNode(instruction.node)}. Click an underlined operand to see where it came from.`;
  if (subject !== null) {
    const arrows = [
      reads.length > 0 ? 'Solid arrows come from what its rule read.' : '',
      references.length > 0 ? 'A dashed arrow leads to a node that it refers to.' : '',
    ];
    return `${statement(subject)} ${progress(subject) || arrows.join(' ')}`.trim();
  }
  if (state.problem) return 'No rule found this error. The tree is that of the repaired program.';
  if (node !== null)
    return `These are the finished values of ${describeNode(node)}. Click one to see the rule that gave it.`;
  if (state.topic || state.filter.size > 0)
    return 'Click a name in the source or a value in the tree, or press Step to watch the values being computed.';
  const errors = data.errors.filter(({ severity }) => severity === 'error').length;
  return errors > 0
    ? `This program has ${counted(errors + data.moreErrors, 'error')}: click one below the source to see the check that found it.`
    : 'Click a name in the source to see what the compiler knows about it, or choose a topic.';
}

/** @param {number} id @returns {string} */
function statement(id) {
  const [{ label, node }, value] = [steps[id], shorten(valueText(id), 48)];
  const place = `${label} of ${describeNode(node)}`;
  return `${isCheck(id) ? `The ${place}` : `${place} is`} ${value}${value.endsWith('…') ? '' : '.'}`;
}

/** @param {number} id @returns {string} How far an iteration has come with this step. */
function progress(id) {
  const { round } = steps[id];
  if (!round || (!state.replaying && round.end !== id)) return '';
  const { number, changed, end } = round;
  if (number === 0) return 'That is its start value, from which the rounds begin.';
  if (end !== id)
    return changed === null
      ? `This is round ${number}.`
      : `Round ${number} has ${changed ? 'changed' : 'not changed'} it.`;
  const changes = steps.filter((it) => it.round?.end === id && it.round.changed).length;
  return changes > 0
    ? `Round ${number} has changed ${counted(changes, 'value')}, so another follows.`
    : `Round ${number} has changed nothing: this is the fixpoint.`;
}

/** @returns {HTMLElement[]} The topics, or the attributes of the one that is chosen. */
export function introduction() {
  const chosen = state.topic?.attributes ?? [...state.filter];
  if (chosen.length === 0) {
    const topics = data.topics.map((topic) =>
      button(
        'choice',
        () => chooseTopic(topic),
        html('b', '', topic.name),
        ' ',
        topic.doc || namesOf(topic.attributes).join(', '),
      ),
    );
    const result =
      data.result === null
        ? []
        : [html('h3', '', 'The result'), html('ul', '', valueRow(data.result))];
    return [...result, html('h3', '', 'Topics'), ...topics, ...legend()];
  }
  const heading = state.topic
    ? [html('p', 'headline', state.topic.name), html('p', '', state.topic.doc)]
    : [];
  return [
    ...heading,
    html('h3', '', 'Click an attribute for an example'),
    ...namesOf(chosen).map(attributeChoice),
  ];
}

/** @param {string} name @returns {HTMLElement} */
function attributeChoice(name) {
  const { doc, inherited } = data.attributes[attributesNamed(name)[0]];
  const all = [...steps.keys()].filter((id) => attributeOf(id).name === name);
  const telling = (/** @type {number} */ id) =>
    !isCopy(id) && hasText(steps[id].node) && steps[id].reads.length > 0;
  const example = all.find(telling) ?? all[0];
  const title = html('b', '', `${inherited ? '↓' : '↑'}${name}`);
  if (example === undefined) return remark(title, ' has no value in this program.');
  return button(
    `choice ${inherited ? 'inherited' : 'synthesized'}`,
    () => pick(example),
    title,
    ' ',
    doc,
  );
}

/** @returns {HTMLElement[]} */
function legend() {
  const key = (/** @type {string} */ kind, /** @type {string} */ text) =>
    html('b', `key ${kind}`, text);
  return [
    html('h3', '', 'Reading the tree'),
    remark('Each box is a phrase of the program. Rules give it values, its attributes.'),
    remark(key('inherited', '↓ inherited'), ' values come from the box above.'),
    remark(key('synthesized', '↑ synthesized'), ' values are worked out in the box itself.'),
    remark(key('', '+5'), ' stands for five folded boxes. Click it to go there.'),
  ];
}
