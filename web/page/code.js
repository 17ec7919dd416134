// The code pane. An operand leads to the value that gave it, and a jump to its target.

import { codeFrom, data, subtreeEnd } from './data.js';
import { byId, clicked, html, marker, remark } from './dom.js';
import { Listing, numberedLine } from './listing.js';
import { currentInstruction } from './replay.js';
import { nodeInHand, pick, selectInstruction, state } from './state.js';

const code = data.run?.code ?? [];
const firstAddress = code[0]?.address ?? 0;
const codeListing = new Listing('code', code.map(codeLine));
const [markCode, markPart, markExecuted, markLanding, markOperand] = [
  'marked',
  'spanned',
  'current',
  'target',
  'chosen',
].map(marker);

/** @param {import('./data.js').Instruction} instruction @returns {HTMLElement} */
function codeLine({ address, parts }) {
  const line = numberedLine(
    address,
    parts.map(({ text, step }) => {
      if (step === undefined) return text;
      const operand = html('span', 'operand', text);
      operand.dataset.step = String(step);
      return operand;
    }),
  );
  line.dataset.address = String(address);
  return line;
}

export function buildCode() {
  const broken = data.errors.some(({ severity }) => severity === 'error');
  document.body.classList.toggle('no-code', !data.run && !broken);
  if (!data.run) byId('code').append(remark('A program with errors has no code.'));
  byId('code').addEventListener('click', (event) => {
    const [step, address] = ['step', 'address'].map((name) => clicked(event, name));
    if (step !== null) pick(step);
    else if (address !== null) selectInstruction(address);
  });
}

/** @param {number} direction */
export function walkCode(direction) {
  const { lead } = codeInHand();
  selectInstruction(lead ? lead.address + (state.address === null ? 0 : direction) : firstAddress);
}

/**
 * The instructions to mark, the one to show, and whether it is itself in question.
 * @returns {{own: typeof code, part: typeof code, lead?: typeof code[0], pointing: boolean}}
 */
function codeInHand() {
  const running = state.view === 'machine';
  const exact =
    state.address !== null
      ? [code[state.address - firstAddress]]
      : running
        ? []
        : (codeFrom[state.step ?? -1] ?? []);
  if (exact.length > 0) {
    const gives = (/** @type {typeof code[0]} */ it) =>
      it.parts.some(({ step }) => step === state.step);
    const own = exact.some(gives) ? exact.filter(gives) : exact;
    return { own, part: [], lead: own[0], pointing: true };
  }
  const root = running ? state.selected : nodeInHand();
  if (root === null) {
    return {
      own: [],
      part: [],
      lead: running ? currentInstruction() : undefined,
      pointing: running,
    };
  }
  const part = code.filter(({ node }) => root <= node && node < subtreeEnd[root]);
  const own = part.filter(({ node }) => node === root);
  return { own, part, lead: own[0] ?? part[0], pointing: false };
}

export function renderCode() {
  const { own, part, lead, pointing } = codeInHand();
  const lineAt = (/** @type {{address: number}} */ it) =>
    codeListing.lines[it.address - firstAddress];
  const executed = state.view === 'machine' && state.moment > 0 && currentInstruction();
  const notTaken = executed === lead && lead?.target !== data.run?.moments[state.moment][1];
  const target = pointing && !notTaken ? (lead?.target ?? null) : null;
  markCode(own.map(lineAt));
  markPart(part.map(lineAt));
  markExecuted(executed ? [lineAt(executed)] : []);
  markLanding(target === null ? [] : [lineAt({ address: target })]);
  markOperand([...byId('code').querySelectorAll(`[data-step="${state.step}"]`)]);
  codeListing.show(
    lead ? lead.address - firstAddress : null,
    target === null ? null : target - firstAddress,
  );
}
