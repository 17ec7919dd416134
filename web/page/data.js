// What the compiler computed, as `src/inspect/page/` writes it, with a few indexes into it.

/**
 * @typedef {[number, number]} TextRange
 * @typedef {{name: string, kind: string, inherited: boolean, circular?: boolean,
 *   doc: string}} Attribute
 * @typedef {{name: string, doc: string, attributes: number[]}} Topic
 * @typedef {{text: string, line: string, origin: string}} Rule
 * @typedef {{title: string, field: string, list: boolean, parent: number | null, place: string,
 *   range: TextRange, token: TextRange, built: boolean, replaced: boolean}} TreeNode
 *   Nodes are numbered in preorder. `token` is the text that messages point at.
 * @typedef {{text: string, node?: number, code?: true}} Piece
 *   Part of a value. It may refer to a node, or be an instruction that is code for one.
 * @typedef {{number: number, changed: boolean | null, end: number | null, final: boolean}} Round
 * @typedef {{label?: string, failed?: true, round?: Round}} Particulars
 * @typedef {[number, number, number[], number, number, number[], number | null, Particulars?]} PackedStep
 * @typedef {{node: number, attribute: number, label: string, value: Piece[][], rule: Rule,
 *   owner: number, reads: number[], cause: number | null, failed?: true, round?: Round}} Step
 * @typedef {{severity: string, message: string, details: string[], place: string, range: TextRange,
 *   step: number | null}} Problem
 * @typedef {{address: number, node: number, parts: {text: string, step?: number}[],
 *   sources: number[], target: number | null}} Instruction
 *   An operand has the step that gave it, and `sources` are all that went into the instruction.
 * @typedef {[number | null, number, number, number, [number, string][], string, number]} PackedMoment
 *   The machine after an instruction: its address, PC, SP, the frame, changed cells, output, and
 *   the number of the sentence that says what it did.
 * @typedef {{base: number, routine: number, caller: number | null, moment: number}} Frame
 * @typedef {{size: number, reference?: true, lower?: string, element?: number,
 *   fields?: Variable[]}} Shape
 * @typedef {{name: string, offset: number, shape: number}} Variable
 * @typedef {{name: string, variables: Variable[]}} Routine
 * @typedef {{code: Instruction[], moments: PackedMoment[], sentences: string[], frames: Frame[],
 *   routines: Routine[], shapes: Shape[], ending: string, cut: boolean}} Run
 * @typedef {{name: string, source: string, attributes: Attribute[], topics: Topic[],
 *   nodes: TreeNode[], rules: Rule[], lines: Piece[][], steps: PackedStep[], needed: number,
 *   errors: Problem[], moreErrors: number, result: number | null, run: Run | null}} Data
 *   Values share their `lines`. The compiler took the first `needed` steps, and the page the rest.
 */

/** @type {Data} */
export const data = JSON.parse(document.getElementById('data')?.textContent ?? '');

/** @type {Step[]} */
export const steps = data.steps.map(
  ([node, attribute, lines, rule, owner, reads, cause, particulars]) => ({
    node,
    attribute,
    label: data.attributes[attribute].name,
    value: lines.map((line) => data.lines[line]),
    rule: data.rules[rule],
    owner,
    reads,
    cause,
    ...particulars,
  }),
);

/** The code by address. */
export const instructions = new Map(data.run?.code.map((it) => [it.address, it]));
/** For each node, its children. @type {number[][]} */
export const childrenOf = data.nodes.map(() => []);
/** For each node, the first node after its subtree. */
export const subtreeEnd = data.nodes.map((_, node) => node + 1);
/** For each node, its steps. @type {number[][]} */
export const stepsAt = data.nodes.map(() => []);
/** For each step, the steps that read it. @type {number[][]} */
export const usersOf = steps.map(() => []);
/** For each step, the instructions that it went into. @type {Instruction[][]} */
export const codeFrom = steps.map(() => []);

data.nodes.forEach(({ parent }, node) => parent === null || childrenOf[parent].push(node));
data.nodes.forEach((it) => (it.replaced ||= data.nodes[it.parent ?? 0].replaced));
for (let node = data.nodes.length - 1; node >= 0; node--) {
  subtreeEnd[node] = subtreeEnd[childrenOf[node].at(-1) ?? node];
}
steps.forEach((step, id) => {
  stepsAt[step.node].push(id);
  step.reads.forEach((read) => usersOf[read].push(id));
});
/** For each value on a ring, its steps. @type {Map<string, number[]>} */
const histories = new Map();
steps.forEach(({ round }, id) => {
  if (round && !histories.get(instanceOf(id))?.push(id)) histories.set(instanceOf(id), [id]);
});
// A file's first line often begins with the name that the topic has from the file.
for (const topic of data.topics) {
  const [word, ...rest] = topic.doc.split(': ');
  if (rest.length > 0 && word.toLowerCase() === topic.name) topic.doc = rest.join(': ');
}
// The topics name what matters most first.
const ranking = [...data.topics.flatMap((topic) => topic.attributes), ...data.attributes.keys()];
const ranks = data.attributes.map((_, attribute) => ranking.indexOf(attribute));
stepsAt.forEach((ids) => ids.sort((a, b) => ranks[steps[a].attribute] - ranks[steps[b].attribute]));
instructions.forEach((it) => it.sources.forEach((id) => codeFrom[id].push(it)));

/** @param {number} id @returns {Attribute} */
export function attributeOf(id) {
  return data.attributes[steps[id].attribute];
}

/** @param {number} id @returns {'inherited' | 'synthesized'} */
export function directionOf(id) {
  return attributeOf(id).inherited ? 'inherited' : 'synthesized';
}

/** @param {number} id @returns {boolean} */
export function isCheck(id) {
  return attributeOf(id).kind === 'check';
}

/** @param {number} id @returns {boolean} */
export function isCopy(id) {
  return steps[id].rule.origin === 'copy rule' && steps[id].reads.length === 1;
}

/**
 * Whether a value is worth a place in its topic: it is no copy, and no constant that nobody needs.
 * @param {number} id
 * @returns {boolean}
 */
export function isTelling(id) {
  const { rule, reads } = steps[id];
  return (
    !isCopy(id) && !(id >= data.needed && rule.origin === 'default rule' && reads.length === 0)
  );
}

/** @param {number} id @returns {string} The same for the steps of one value, in whichever rounds. */
export function instanceOf(id) {
  const { node, attribute, label } = steps[id];
  return isCheck(id) ? `${id}` : `${node} ${attribute} ${label}`;
}

/** @param {number} id @returns {number[]} The rounds of a step's value, if it is on a ring. */
export function historyOf(id) {
  return steps[id].round ? (histories.get(instanceOf(id)) ?? []) : [];
}

/**
 * A value on one line. Among others, a node goes by its first field: `{x, y}`.
 * @param {number} id
 * @returns {string}
 */
export function valueText(id) {
  const brief = (/** @type {Piece} */ { text, node, code }) =>
    node === undefined || code || referenceOf(id) !== null
      ? text
      : text.replace(/^\w+ (.+)@\d+:\d+$/, '$1');
  return steps[id].value.map((line) => line.map(brief).join('')).join(' ');
}

/**
 * The node that a step's value is, if it is one.
 * @param {number} id
 * @returns {number | null}
 */
export function referenceOf(id) {
  const [line = [], more] = steps[id].value;
  return more || line.length !== 1 || line[0].code ? null : (line[0].node ?? null);
}

/**
 * The nodes that rules have picked out of a value: the hits in an environment.
 * @param {number} id
 * @param {number[]} readers
 * @returns {number[]}
 */
export function hitsIn(id, readers) {
  if (referenceOf(id) !== null) return [];
  const holds = (/** @type {number} */ node) =>
    steps[id].value.some((line) => line.some((piece) => piece.node === node && !piece.code));
  return readers.flatMap((reader) => referenceOf(reader) ?? []).filter(holds);
}

/**
 * `Ident i@5:3`
 * @param {number} node
 * @returns {string}
 */
export function describeNode(node) {
  return `${titleOf(node)}@${data.nodes[node].place}`;
}

/** @param {number} node @returns {string} A list goes by its field's name, as it does in rules. */
export function titleOf(node) {
  const { title, list, field } = data.nodes[node];
  return (list && field) || title;
}

/** @param {number} node @returns {number} Its source line, from 1. */
export function lineOf(node) {
  return parseInt(data.nodes[node].place);
}

/** @param {number} node @returns {boolean} False for what is predefined. */
export function hasText(node) {
  return data.nodes[node].range[1] > 0;
}

/** @param {number} node @returns {number[]} The node and those above it, upwards. */
export function pathFrom(node) {
  const path = [];
  for (let at = /** @type {number | null} */ (node); at !== null; at = data.nodes[at].parent) {
    path.push(at);
  }
  return path;
}

/**
 * The node with the shortest text that covers an offset.
 * @param {number} offset
 * @returns {number}
 */
export function nodeAt(offset) {
  let [found, shortest] = [0, Infinity];
  data.nodes.forEach(({ range: [from, to], list, built, replaced }, node) => {
    // A built node has the text of the node that it stands for, and gives way to that.
    const length = to - from + (built ? 0.5 : 0);
    if (list || replaced || offset < from || to <= offset || length > shortest) return;
    [found, shortest] = [node, length];
  });
  return found;
}

/** @param {Instruction} instruction @returns {string} */
export function spell({ parts }) {
  return parts.map(({ text }) => text).join('');
}

/**
 * The demands that wait while a step is taken, innermost first.
 * @param {number} id
 * @returns {number[]}
 */
export function waitingFor(id) {
  const waiting = [];
  for (let cause = steps[id].cause; cause !== null; cause = steps[cause].cause) {
    waiting.push(cause);
  }
  return waiting;
}

/** @param {string} name @returns {number[]} The `let`s of several productions may share a name. */
export function attributesNamed(name) {
  return [...data.attributes.keys()].filter((id) => data.attributes[id].name === name);
}

/** @param {Iterable<number>} attributes @returns {string[]} */
export function namesOf(attributes) {
  return [...new Set([...attributes].map((id) => data.attributes[id].name))];
}
