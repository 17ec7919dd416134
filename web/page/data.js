// What the compiler computed, as `src/inspect/page/` writes it, with a few indexes into it.

/**
 * @typedef {[number, number]} TextRange
 * @typedef {{name: string, kind: string, inherited: boolean, doc: string}} Attribute
 * @typedef {{text: string, line: string, origin: string}} Rule
 * @typedef {{title: string, field: string, list: boolean, parent: number | null, place: string,
 *   range: TextRange}} TreeNode Nodes are numbered in preorder.
 * @typedef {[number, number, string, number, number, number[], number | null, boolean]} PackedStep
 * @typedef {{node: number, attribute: number, value: string, rule: Rule, owner: number,
 *   reads: number[], cause: number | null, failed: boolean}} Step
 * @typedef {{severity: string, message: string, details: string[], place: string, range: TextRange,
 *   step: number | null}} Problem
 * @typedef {[number | null, number, number, number, [number, string][], string]} PackedMoment
 *   The machine after an instruction: its address, PC, SP, the frame, changed cells, output.
 * @typedef {{base: number, routine: number, caller: number | null}} Frame
 * @typedef {{name: string, variables: {name: string, offset: number, size: number}[]}} Routine
 * @typedef {{code: {address: number, text: string, node: number}[], moments: PackedMoment[],
 *   frames: Frame[], routines: Routine[], ending: string, cut: boolean}} Run
 * @typedef {{name: string, source: string, attributes: Attribute[], nodes: TreeNode[], rules: Rule[],
 *   steps: PackedStep[], errors: Problem[], moreErrors: number, run: Run | null}} Data
 */

/** @type {Data} */
export const data = JSON.parse(document.getElementById('data')?.textContent ?? '');

/** @type {Step[]} */
export const steps = data.steps.map(
  ([node, attribute, value, rule, owner, reads, cause, failed]) => ({
    node,
    attribute,
    value,
    rule: data.rules[rule],
    owner,
    reads,
    cause,
    failed,
  }),
);

/** For each node, its children. @type {number[][]} */
export const childrenOf = data.nodes.map(() => []);
/** For each node, the first node after its subtree. */
export const subtreeEnd = data.nodes.map((_, node) => node + 1);
/** For each node, its steps. @type {number[][]} */
export const stepsAt = data.nodes.map(() => []);
/** For each step, the steps that read it. @type {number[][]} */
export const usersOf = steps.map(() => []);

data.nodes.forEach(({ parent }, node) => parent === null || childrenOf[parent].push(node));
for (let node = data.nodes.length - 1; node >= 0; node--) {
  subtreeEnd[node] = subtreeEnd[childrenOf[node].at(-1) ?? node];
}
steps.forEach((step, id) => {
  stepsAt[step.node].push(id);
  step.reads.forEach((read) => usersOf[read].push(id));
});
stepsAt.forEach((ids) => ids.sort((a, b) => steps[a].attribute - steps[b].attribute));

/** @param {number} id @returns {Attribute} */
export function attributeOf(id) {
  return data.attributes[steps[id].attribute];
}

/** @param {number} id @returns {'inherited' | 'synthesized'} */
export function directionOf(id) {
  return attributeOf(id).inherited ? 'inherited' : 'synthesized';
}

/** @param {number} id @returns {boolean} */
export function isCopy(id) {
  return steps[id].rule.origin === 'copy rule';
}

/**
 * `Ident i@5:3`
 * @param {number} node
 * @returns {string}
 */
export function describeNode(node) {
  return `${data.nodes[node].title}@${data.nodes[node].place}`;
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
