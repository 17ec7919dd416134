// The machine view: what the last instruction did, the stack, and the output.

import { data, instructions, lineOf, spell } from './data.js';
import { byId, html, remark } from './dom.js';
import { currentInstruction, nameOfCell, replay } from './replay.js';
import { renderStack } from './stack.js';
import { state } from './state.js';

export function renderMachine() {
  const { run } = data;
  if (state.view !== 'machine') return;
  if (!run) {
    byId('guide').textContent = 'This program has no code, so there is nothing to run.';
    return;
  }
  const frames = replay(run);
  const [, pc, sp, frame, changes, , sentence] = run.moments[state.moment];
  const ap = run.frames[frame].base;
  // In a sentence, `@7` stands for that cell, and `&7` for the largest part that begins there.
  const deed = run.sentences[sentence].replace(/([@&])(-?\d+)/g, (_, sign, place) =>
    nameOfCell(Number(place), frames, sign === '&'),
  );
  const [executed, next] = [currentInstruction(), instructions.get(pc)];
  const started = state.moment > 0 && executed;
  const atEnd = state.moment === run.moments.length - 1;
  byId('guide').textContent = started
    ? `${spell(executed)} ${deed}`
    : 'Press Step to run one instruction, or go on to the next line, call or return.';
  byId('instruction').replaceChildren(
    html(
      'p',
      'headline',
      started ? `${executed.address}: ${spell(executed)}` : 'Before the first instruction',
    ),
    ...(started
      ? [html('p', 'deed', `It ${deed}`), remark(`It is code for line ${lineOf(executed.node)}.`)]
      : []),
    html('pre', 'equation', `PC = ${pc}   SP = ${sp}   AP = ${ap}`),
    remark('PC is the next instruction, SP the top cell, and AP the frame that is running.'),
    atEnd
      ? html('p', 'ending', run.ending)
      : remark(`Next is ${next && spell(next)}. ${run.cut ? run.ending : ''}`),
  );
  renderStack({ sp, ap, frames, changed: started ? changes.map(([place]) => place) : [] });
  byId('output').textContent = run.moments
    .slice(0, state.moment + 1)
    .map((moment) => moment[5])
    .join('');
  byId('output').scrollTop = byId('output').scrollHeight;
}

/**
 * Whether a moment is the first on its source line, or just after a call or a return.
 * @param {'line' | 'call' | 'return'} kind
 * @param {number} moment
 * @returns {boolean}
 */
export function isLandmark(kind, moment) {
  if (!data.run || moment === 0) return false;
  // Frames are numbered as they are made.
  const [before, now] = [moment - 1, moment].map((at) => data.run?.moments[at][3] ?? 0);
  const [lastLine, line] = [moment - 1, moment].map((at) =>
    lineOf(currentInstruction(at)?.node ?? 0),
  );
  return { line: line !== lastLine || moment === 1, call: now > before, return: now < before }[
    kind
  ];
}
