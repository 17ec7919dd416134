// Starts the page.

import { buildCode, renderCode } from './code.js';
import { buildControls, renderControls } from './controls.js';
import { childrenOf, data, steps } from './data.js';
import { renderInspector } from './inspector.js';
import { renderMachine } from './machine.js';
import { buildSource, renderSource } from './source.js';
import { goTo, onChange, showProblem, state, update } from './state.js';
import { buildTree, renderTree } from './tree.js';

/** The predefined names have no text, and are of no interest until asked for. */
function foldPredefined() {
  const node = data.nodes.findIndex(
    ({ list, range }, id) => list && range[1] === 0 && childrenOf[id].length > 0,
  );
  if (node >= 0) state.folded.add(node);
}

/** A link such as `page.html#step=40&attrs=Type,Env` opens the page at that point. */
function openLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  const names = (link.get('attrs') ?? '')
    .split(',')
    .flatMap((name) => [name, `${name}In`, `${name}Out`]);
  state.filter = new Set(
    data.attributes.flatMap(({ name }, id) => (names.includes(name) ? [id] : [])),
  );
  goTo(Math.max(0, Math.min(steps.length, Math.floor(Number(link.get('step')))) - 1) || 0);
  const error = data.errors.find(({ severity }) => severity === 'error');
  if (error && !location.hash) showProblem(error);
}

document.documentElement.dataset.theme = matchMedia('(prefers-color-scheme: dark)').matches
  ? 'dark'
  : 'light';
[buildControls, buildSource, buildCode, buildTree, foldPredefined].forEach((build) => build());
[renderControls, renderSource, renderCode, renderTree, renderInspector, renderMachine].forEach(
  onChange,
);
window.addEventListener('resize', () => update({}));
window.addEventListener('hashchange', openLink);
openLink();
