// The keyboard.

import { walkCode } from './code.js';
import { ACTIONS } from './controls.js';
import { data } from './data.js';
import { byId, html } from './dom.js';
import { walkSource } from './source.js';
import { select, showProblem, state } from './state.js';
import { stepBy } from './timeline.js';
import { walkTree } from './tree.js';
import { chooseTopic } from './welcome.js';

/** @typedef {Record<string, (direction: number) => unknown>} Bindings */

const LEAP = 25;

/** How the help names the keys, what it says, and what they do. @type {[string, string, Bindings][]} */
const KEYS = [
  ['← →', 'Step back and forward', { ArrowLeft: ACTIONS.back, ArrowRight: ACTIONS.forward }],
  [
    'PgUp PgDn',
    `${LEAP} steps back and forward`,
    { PageUp: () => stepBy(-LEAP), PageDown: () => stepBy(LEAP) },
  ],
  ['Home End', 'The first and the last step', { Home: ACTIONS.first, End: ACTIONS.last }],
  ['Space', 'Play or pause', { ' ': ACTIONS.play }],
  [
    'E M',
    'The evaluation, the machine',
    { e: ACTIONS['show-evaluation'], m: ACTIONS['show-machine'] },
  ],
  [
    'S I R',
    'The machine’s next source line, call, return; with Shift, the previous',
    { s: ACTIONS['next-line'], i: ACTIONS['next-call'], r: ACTIONS['next-return'] },
  ],
  ['O', 'The next topic', { o: nextTopic }],
  [
    'A C V',
    'Choose attributes, fold copy rules, show values everywhere',
    { a: openFilter, c: ACTIONS['fold-copies'], v: ACTIONS['all-values'] },
  ],
  [
    'H J K L',
    'The node to the left, below, above, to the right',
    {
      h: () => walkTree('left'),
      j: () => walkTree('down'),
      k: () => walkTree('up'),
      l: () => walkTree('right'),
    },
  ],
  [
    'F W',
    'Fold the node in hand, unfold the whole tree',
    { f: ACTIONS.fold, w: ACTIONS['whole-tree'] },
  ],
  ['N', 'The next error', { n: nextProblem }],
  [
    '+ − 0',
    'Larger, smaller, fit',
    {
      '+': ACTIONS['zoom-in'],
      '=': ACTIONS['zoom-in'],
      '-': ACTIONS['zoom-out'],
      0: ACTIONS['zoom-fit'],
    },
  ],
  ['T', 'Light or dark', { t: ACTIONS.theme }],
  ['Esc', 'Clear the selection', { Escape: dismiss }],
  ['?', 'This help', { '?': ACTIONS['help-button'] }],
];

/** In a pane that Tab has led to, the arrows move within it. @type {Record<string, Bindings>} */
const PANE_KEYS = {
  source: {
    ArrowLeft: () => walkSource(-1, false),
    ArrowRight: () => walkSource(1, false),
    ArrowUp: () => walkSource(-1, true),
    ArrowDown: () => walkSource(1, true),
  },
  code: { ArrowUp: () => walkCode(-1), ArrowDown: () => walkCode(1) },
  'tree-scroll': {
    ArrowLeft: () => walkTree('left'),
    ArrowRight: () => walkTree('right'),
    ArrowUp: () => walkTree('up'),
    ArrowDown: () => walkTree('down'),
  },
};

/** Whether the focus was last moved by Tab, and not by the mouse. */
let tabbed = true;

export function buildKeys() {
  byId('keys').append(
    ...KEYS.map(([keys, help]) => html('tr', '', html('th', '', keys), html('td', '', help))),
  );
  document.addEventListener('keydown', onKey);
  document.addEventListener('pointerdown', () => (tabbed = false));
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { key, target, shiftKey } = event;
  tabbed ||= key === 'Tab';
  if (!(target instanceof Element) || event.defaultPrevented || byId('help').hasAttribute('open'))
    return;
  const ownKey =
    target.matches('select') || (key === ' ' && target.matches('button, summary, [type=checkbox]'));
  if (ownKey || event.ctrlKey || event.metaKey || event.altKey) return;
  const pressed = key.length === 1 ? key.toLowerCase() : key;
  const tables = [
    (tabbed && PANE_KEYS[target.id]) || {},
    ...KEYS.map(([, , bindings]) => bindings),
  ];
  const action = tables.find((bindings) => pressed in bindings)?.[pressed];
  if (action) event.preventDefault();
  action?.(shiftKey ? -1 : 1);
}

/** @param {number} direction */
function nextTopic(direction) {
  const topics = [null, ...data.topics];
  chooseTopic(topics.at((topics.indexOf(state.topic) + direction) % topics.length) ?? null);
}

function nextProblem() {
  const current = data.errors.findIndex((problem) => problem === state.problem);
  if (data.errors.length > 0) showProblem(data.errors[(current + 1) % data.errors.length]);
}

function openFilter() {
  if (state.view === 'machine') return;
  const open = byId('filter').toggleAttribute('open');
  (open ? byId('filter-list').querySelector('input') : byId('filter-summary'))?.focus();
}

function dismiss() {
  if (byId('filter').hasAttribute('open')) openFilter();
  else select(null);
}
