// The buttons, and the choice of attributes.

import { attributesNamed, data, namesOf, steps } from './data.js';
import { button, byId, clamp, html, inputById } from './dom.js';
import { LEAST_ZOOM, MOST_ZOOM } from './link.js';
import { saveTree } from './picture.js';
import { NOTHING_IN_HAND, refilter, state, toggleFold, update } from './state.js';
import { jumpTo, pause, runTo, stepBy, timelineEnd, togglePlaying } from './timeline.js';
import { chooseTopic } from './welcome.js';

const ZOOM_STEP = 1.25;
const darkSystem = matchMedia('(prefers-color-scheme: dark)');

/** What the buttons do, by their ids. With Shift, some go backwards. @type {Record<string, (direction: number) => unknown>} */
export const ACTIONS = {
  home: () => refilter({ ...NOTHING_IN_HAND, view: 'evaluation', topic: null, filter: new Set() }),
  'show-evaluation': () => showView('evaluation'),
  'show-machine': () => data.run && showView('machine'),
  'filter-clear': () => chooseTopic(null),
  'fold-copies': () => refilter({ foldCopies: !state.foldCopies }),
  'all-values': () => update({ allValues: !state.allValues }),
  'zoom-in': () => zoomBy(ZOOM_STEP),
  'zoom-out': () => zoomBy(1 / ZOOM_STEP),
  'zoom-fit': () => update({ zoom: 1, wholeTree: false }),
  'whole-tree': () => update({ wholeTree: !state.wholeTree }),
  fold: toggleFold,
  save: saveTree,
  'help-button': () => /** @type {HTMLDialogElement} */ (byId('help')).showModal(),
  theme: () => update({ theme: currentTheme() === 'dark' ? 'light' : 'dark' }),
  first: () => jumpTo(0),
  back: () => stepBy(-1),
  play: togglePlaying,
  forward: () => stepBy(1),
  last: () => jumpTo(timelineEnd()),
  'next-line': (direction) => runTo('line', direction),
  'next-call': (direction) => runTo('call', direction),
  'next-return': (direction) => runTo('return', direction),
};

const topicButtons = [null, ...data.topics].map((topic) => {
  const element = button('', () => chooseTopic(topic), topic?.name ?? 'all');
  element.title = topic?.doc ?? 'Every attribute';
  return { topic, element };
});

export function buildControls() {
  byId('home').textContent = data.name.split(/[\\/]/).at(-1) ?? '';
  document.title = `${byId('home').textContent} – minilax-ag`;
  inputById('show-machine').disabled = !data.run;
  byId('topics').append(...topicButtons.map(({ element }) => element));
  buildFilter();
  for (const [id, action] of Object.entries(ACTIONS)) {
    byId(id).addEventListener('click', ({ shiftKey }) => action(shiftKey ? -1 : 1));
  }
  byId('scrubber').addEventListener('input', () => jumpTo(Number(inputById('scrubber').value)));
  byId('tree-scroll').addEventListener(
    'wheel',
    (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      zoomBy(Math.exp(-event.deltaY / 500));
    },
    { passive: false },
  );
  document.addEventListener('pointerdown', ({ target }) => {
    if (target instanceof Node && !byId('filter').contains(target))
      byId('filter').removeAttribute('open');
  });
  // After a click with the mouse, Space should play and not press that button again.
  document.addEventListener('click', ({ detail }) => {
    if (detail > 0 && document.activeElement instanceof HTMLButtonElement)
      document.activeElement.blur();
  });
  darkSystem.addEventListener('change', () => update({}));
}

/** A box for each attribute that was evaluated anywhere. */
function buildFilter() {
  const used = namesOf(new Set(steps.map(({ attribute }) => attribute)));
  for (const name of used.sort((a, b) => a.localeCompare(b))) {
    const [box, attributes] = [document.createElement('input'), attributesNamed(name)];
    Object.assign(box, { type: 'checkbox', value: String(attributes[0]) });
    box.addEventListener('change', () => {
      const filter = new Set(state.topic?.attributes ?? state.filter);
      attributes.forEach((id) => (box.checked ? filter.add(id) : filter.delete(id)));
      refilter({ topic: null, filter });
    });
    const label = html('label', '', box, ` ${name}`);
    label.title = data.attributes[attributes[0]].doc;
    byId('filter-list').append(label);
  }
}

export function renderControls() {
  const { view, topic, filter } = state;
  const press = (/** @type {HTMLElement} */ element, /** @type {boolean} */ pressed) =>
    element.setAttribute('aria-pressed', String(pressed));
  document.documentElement.dataset.theme = currentTheme();
  document.body.dataset.view = view;
  press(byId('show-evaluation'), view === 'evaluation');
  press(byId('show-machine'), view === 'machine');
  press(byId('whole-tree'), state.wholeTree);
  topicButtons.forEach((it) => press(it.element, it.topic === topic && filter.size === 0));
  byId('filter-summary').textContent =
    filter.size > 0 ? `Attributes: ${namesOf(filter).length}` : 'Attributes';
  for (const box of byId('filter-list').querySelectorAll('input')) {
    box.checked = topic?.attributes.includes(Number(box.value)) ?? filter.has(Number(box.value));
  }
  inputById('fold-copies').checked = state.foldCopies;
  inputById('all-values').checked = state.allValues;
}

/** @returns {string} */
function currentTheme() {
  return state.theme || (darkSystem.matches ? 'dark' : 'light');
}

/** @param {typeof state.view} view */
function showView(view) {
  pause();
  update(view === 'machine' ? { view, selected: null, address: null } : { view });
}

/** @param {number} factor */
function zoomBy(factor) {
  update({ zoom: Number(clamp(state.zoom * factor, LEAST_ZOOM, MOST_ZOOM).toFixed(2)) });
}
