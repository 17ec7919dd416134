// What the page says to someone who has chosen nothing yet, and the sentence that guides them on.

import {
  data,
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
    const { label, round } = steps[subject];
    const value = `${isCheck(subject) ? '' : 'is '}${shorten(valueText(subject), 48)}`;
    return [
      `${round ? `Round ${round.number}: ` : ''}${isCheck(subject) ? 'The ' : ''}${label} of ${describeNode(steps[subject].node)} ${value}${value.endsWith('…') ? '' : '.'}`,
      reads.length > 0 ? 'Solid arrows come from what its rule read.' : '',
      references.length > 0 ? 'A dashed arrow leads to a node that it refers to.' : '',
    ]
      .join(' ')
      .trim();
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
        topic.doc || namesOf(topic),
      ),
    );
    return [html('h3', '', 'Topics'), ...topics, ...legend()];
  }
  const heading = state.topic
    ? [html('p', 'headline', state.topic.name), html('p', '', state.topic.doc)]
    : [];
  return [
    ...heading,
    html('h3', '', 'Click an attribute for an example'),
    ...chosen.map(attributeChoice),
  ];
}

/** @param {import('./data.js').Topic} topic @returns {string} */
function namesOf({ attributes }) {
  return attributes.map((id) => data.attributes[id].name).join(', ');
}

/** @param {number} attribute @returns {HTMLElement} */
function attributeChoice(attribute) {
  const { name, doc, inherited } = data.attributes[attribute];
  const all = [...steps.keys()].filter((id) => steps[id].attribute === attribute);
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
