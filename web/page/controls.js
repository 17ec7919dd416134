// The header, the timeline and the keyboard.

import { childrenOf, data, steps } from './data.js';
import { byId, html, inputById } from './dom.js';
import {
  focusNode,
  goTo,
  move,
  select,
  showProblem,
  state,
  timelineEnd,
  timelinePlace,
  toggleFold,
  update,
} from './state.js';
import { fitTree, zoomTree } from './tree.js';

const LEAP = 25;
const ZOOM_STEP = 1.25;

/** The timer of the next step, while playing. @type {number | null} */
let playing = null;

/** The keys, how the help names them, and what they do. @type {[string[], string, (key: string) => unknown][]} */
const KEYS = [
  [
    ['ArrowLeft', 'ArrowRight'],
    '← →|Step back and forward',
    (key) => stepBy(key === 'ArrowLeft' ? -1 : 1),
  ],
  [
    ['PageUp', 'PageDown'],
    `PgUp PgDn|${LEAP} steps back and forward`,
    (key) => stepBy(key === 'PageUp' ? -LEAP : LEAP),
  ],
  [
    ['Home', 'End'],
    'Home End|The first and the last step',
    (key) => jumpTo(key === 'Home' ? 0 : timelineEnd()),
  ],
  [[' '], 'Space|Play or pause', togglePlaying],
  [
    ['e', 'm'],
    'E M|The evaluation, the machine',
    (key) => showView(key === 'e' ? 'evaluation' : 'machine'),
  ],
  [['a'], 'A|Choose attributes', openFilter],
  [['c'], 'C|Fold copy rules', () => byId('fold-copies').click()],
  [['v'], 'V|Values on every node', () => byId('all-values').click()],
  [
    ['h', 'j', 'k', 'l'],
    'H J K L|Select the node to the left, below, above, to the right',
    walkTree,
  ],
  [['f'], 'F|Fold or unfold the subtree', () => toggleFold(focusNode())],
  [['n'], 'N|The next error', nextProblem],
  [['+', '=', '-'], '+ −|Zoom', (key) => zoomTree(key === '-' ? 1 / ZOOM_STEP : ZOOM_STEP)],
  [['0'], '0|Fit the whole tree', fitTree],
  [['t'], 'T|Light or dark', toggleTheme],
  [['Escape'], 'Esc|Clear the selection', dismiss],
  [['?'], '?|This help', showHelp],
];

export function buildControls() {
  byId('name').textContent = data.name.split(/[\\/]/).at(-1) ?? '';
  document.title = `${byId('name').textContent} – minilax-ag`;
  inputById('show-machine').disabled = !data.run;
  bindButtons();
  buildFilter();
  byId('keys').append(
    ...KEYS.map(([, help]) =>
      html(
        'tr',
        '',
        ...help.split('|').map((text, column) => html(column ? 'td' : 'th', '', text)),
      ),
    ),
  );
  document.addEventListener('keydown', onKey);
}

function bindButtons() {
  /** @type {Record<string, () => unknown>} */
  const actions = {
    'show-evaluation': () => showView('evaluation'),
    'show-machine': () => showView('machine'),
    'filter-clear': () => refilter({ filter: new Set() }),
    'fold-copies': () => refilter({ foldCopies: !state.foldCopies }),
    'all-values': () => update({ allValues: !state.allValues }),
    'zoom-in': () => zoomTree(ZOOM_STEP),
    'zoom-out': () => zoomTree(1 / ZOOM_STEP),
    'zoom-fit': fitTree,
    'help-button': showHelp,
    theme: toggleTheme,
    first: () => jumpTo(0),
    back: () => stepBy(-1),
    play: togglePlaying,
    forward: () => stepBy(1),
    last: () => jumpTo(timelineEnd()),
  };
  Object.entries(actions).forEach(([id, action]) => byId(id).addEventListener('click', action));
  byId('scrubber').addEventListener('input', () => jumpTo(Number(inputById('scrubber').value)));
  document.addEventListener('pointerdown', ({ target }) => {
    if (target instanceof Node && !byId('filter').contains(target))
      byId('filter').removeAttribute('open');
  });
  // After a click with the mouse, Space should play and not press that button again.
  document.addEventListener('click', ({ detail }) => {
    if (detail > 0 && document.activeElement instanceof HTMLButtonElement)
      document.activeElement.blur();
  });
}

/** A box for each attribute that was evaluated anywhere. */
function buildFilter() {
  const used = [...new Set(steps.map(({ attribute }) => attribute))];
  used.sort((a, b) => data.attributes[a].name.localeCompare(data.attributes[b].name));
  for (const attribute of used) {
    const box = Object.assign(document.createElement('input'), {
      type: 'checkbox',
      value: String(attribute),
    });
    box.addEventListener('change', () => {
      if (!state.filter.delete(attribute)) state.filter.add(attribute);
      refilter({});
    });
    const label = html('label', '', box, ` ${data.attributes[attribute].name}`);
    label.title = data.attributes[attribute].doc;
    byId('filter-list').append(label);
  }
}

export function renderControls() {
  const names = [...state.filter].map((attribute) => data.attributes[attribute].name);
  const [place, end, machine] = [timelinePlace(), timelineEnd(), state.view === 'machine'];
  document.body.dataset.view = state.view;
  byId('show-evaluation').setAttribute('aria-pressed', String(!machine));
  byId('show-machine').setAttribute('aria-pressed', String(machine));
  byId('filter-summary').textContent = `Attributes: ${names.join(', ') || 'all'}`;
  byId('filter-list')
    .querySelectorAll('input')
    .forEach((box) => {
      box.checked = state.filter.has(Number(box.value));
    });
  inputById('fold-copies').checked = state.foldCopies;
  Object.assign(inputById('all-values'), {
    checked: state.allValues || names.length > 0,
    disabled: names.length > 0,
  });
  Object.assign(inputById('scrubber'), { max: String(end), value: String(place) });
  byId('counter').textContent = machine
    ? `Step ${place} of ${end}${data.run?.cut ? ' (cut)' : ''}`
    : `Step ${place + 1} of ${end + 1}`;
  byId('play').textContent = playing === null ? 'Play' : 'Pause';
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { key, target } = event;
  const ownKey =
    target instanceof Element &&
    (target.matches('select') ||
      (key === ' ' && target.matches('button, summary, [type=checkbox]')));
  if (ownKey || event.ctrlKey || event.metaKey || event.altKey || byId('help').hasAttribute('open'))
    return;
  const pressed = key.length === 1 ? key.toLowerCase() : key;
  const binding = KEYS.find(([keys]) => keys.includes(pressed));
  if (binding) event.preventDefault();
  binding?.[2](pressed);
}

function pause() {
  if (playing !== null) clearTimeout(playing);
  playing = null;
}

function togglePlaying() {
  if (playing === null) play();
  else pause();
  renderControls();
}

function play() {
  playing = window.setTimeout(play, Number(inputById('speed').value));
  if (!move(1)) togglePlaying();
}

/** @param {number} count */
function stepBy(count) {
  pause();
  move(count);
}

/** @param {number} place */
function jumpTo(place) {
  pause();
  goTo(place);
}

/**
 * The current step may be one that is now left out.
 * @param {Partial<typeof state>} changes
 */
function refilter(changes) {
  Object.assign(state, changes);
  goTo(timelinePlace());
}

/** @param {typeof state.view} view */
function showView(view) {
  pause();
  if (view === 'evaluation' || data.run) update({ view });
}

function openFilter() {
  if (byId('filter').toggleAttribute('open')) byId('filter-list').querySelector('input')?.focus();
}

/** @param {string} key */
function walkTree(key) {
  const node = focusNode();
  const { parent } = data.nodes[node];
  const siblings = parent === null ? [node] : childrenOf[parent];
  const place = siblings.indexOf(node);
  select(
    { h: siblings[place - 1], j: childrenOf[node][0], k: parent, l: siblings[place + 1] }[key] ??
      node,
  );
}

function nextProblem() {
  const next =
    data.errors[
      (data.errors.findIndex((problem) => problem === state.problem) + 1) % data.errors.length
    ];
  if (next) showProblem(next);
}

function toggleTheme() {
  const { dataset } = document.documentElement;
  dataset.theme = dataset.theme === 'dark' ? 'light' : 'dark';
}

function dismiss() {
  byId('filter').removeAttribute('open');
  select(null);
}

function showHelp() {
  /** @type {HTMLDialogElement} */ (byId('help')).showModal();
}
