// The code pane.

import { data, subtreeEnd } from './data.js';
import { byId, clicked, html, marker, remark, reveal } from './dom.js';
import { focusNode, select, state } from './state.js';

const instructions = data.run?.code ?? [];
const codeLines = instructions.map(({ address, text, node }) => {
  const line = html(
    'div',
    'line',
    html('span', 'number', String(address)),
    text.replace(/(?<!".*) +/g, ' '),
  );
  line.dataset.node = String(node);
  return line;
});
const markCode = marker('marked');
const markExecuted = marker('current');

export function buildCode() {
  codeLines.forEach((line) => byId('code').append(line));
  if (!data.run) byId('code').append(remark('A program with errors has no code.'));
  byId('code').addEventListener('click', (event) => {
    const node = clicked(event, 'node');
    if (node !== null) select(node);
  });
}

export function renderCode() {
  const root = focusNode();
  const executed = state.view === 'machine' ? (data.run?.moments[state.moment][0] ?? null) : null;
  const current = executed === null ? [] : [codeLines[executed - instructions[0].address]];
  const following = state.view === 'machine' && state.selected === null;
  const marked = following
    ? current
    : codeLines.filter((_, index) => {
        const { node } = instructions[index];
        return root <= node && node < subtreeEnd[root];
      });
  markCode(marked);
  markExecuted(current);
  reveal(byId('code'), marked[0]);
}
