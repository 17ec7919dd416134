// The address bar, which always holds the state: `page.html#topic=names&value=80`.

import { attributesNamed, data, instructions, namesOf, steps } from './data.js';
import { clamp } from './dom.js';
import { freshState, state } from './state.js';

/** Browsers refuse a page that changes its address too often. */
const [QUICK_WRITES, WRITES_PERIOD, SLOW_WRITE] = [60, 30_000, 1_000];
export const [LEAST_ZOOM, MOST_ZOOM] = [0.4, 2.5];
export const [LEAST_PANE, MOST_PANE] = [10, 90];

let recentWrites = 0;
let lateWrite = 0;

/**
 * @param {import('./state.js').State} it
 * @returns {Record<string, string | number | null | undefined>}
 */
function fieldsOf(it) {
  const step = it.step === null ? null : it.step + 1;
  return {
    view: it.view,
    moment: it.moment,
    topic: it.topic?.name,
    attrs: namesOf(it.filter).join(),
    step: it.replaying ? step : null,
    value: it.replaying ? null : step,
    node: it.selected,
    code: it.address,
    error: it.problem && data.errors.indexOf(it.problem) + 1,
    folded: [...it.folded].join(),
    open: [...it.opened].join(),
    copies: it.foldCopies ? 'folded' : null,
    values: it.allValues ? 'all' : null,
    tree: it.wholeTree ? 'whole' : null,
    zoom: it.zoom,
    theme: it.theme,
    panes: it.panes.join(),
  };
}

/** @returns {string} The state as a fragment, without what is as usual. */
export function fragment() {
  const usual = fieldsOf(freshState());
  const fields = Object.entries(fieldsOf(state)).filter(([key, value]) => value !== usual[key]);
  const query = new URLSearchParams(fields.map(([key, value]) => [key, String(value)]));
  return `#${query}`.replaceAll('%2C', ',');
}

export function writeLink() {
  if (fragment() === (location.hash || '#') || lateWrite) return;
  const write = () => {
    lateWrite = 0;
    history.replaceState(null, '', fragment());
  };
  if (recentWrites < QUICK_WRITES) {
    recentWrites++;
    setTimeout(() => recentWrites--, WRITES_PERIOD);
    write();
  } else {
    lateWrite = window.setTimeout(write, SLOW_WRITE);
  }
}

/**
 * The state that the address holds. What makes no sense in it is left as usual.
 * @returns {import('./state.js').State}
 */
export function readLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  const list = (/** @type {string} */ key) => link.get(key)?.split(',').filter(Boolean) ?? [];
  const number = (
    /** @type {string} */ key,
    /** @type {number} */ first,
    /** @type {number} */ last,
  ) => {
    const value = parseInt(link.get(key) ?? '');
    return Number.isNaN(value) || last < first ? null : clamp(value, first, last) - first;
  };
  const names = list('attrs').flatMap((name) => [name, `${name}In`, `${name}Out`]);
  const topic = data.topics.find(({ name }) => name === link.get('topic')) ?? null;
  const step = number(link.has('step') ? 'step' : 'value', 1, steps.length);
  const instruction = instructions.get(parseInt(link.get('code') ?? ''));
  const node = instruction?.node ?? number('node', 0, data.nodes.length - 1);
  const panes = list('panes').map((size) => clamp(Number(size), LEAST_PANE, MOST_PANE));
  return {
    view: link.get('view') === 'machine' ? 'machine' : 'evaluation',
    moment: number('moment', 0, (data.run?.moments.length ?? Infinity) - 1) ?? 0,
    topic,
    filter: new Set(topic ? [] : names.flatMap(attributesNamed)),
    step,
    replaying: step !== null && link.has('step'),
    selected: step === null ? node : null,
    address: instruction?.address ?? null,
    problem: data.errors[Number(link.get('error')) - 1] ?? null,
    folded: new Set(
      list('folded')
        .map(Number)
        .filter((it) => it in data.nodes),
    ),
    opened: new Set(list('open')),
    foldCopies: link.has('copies'),
    allValues: link.has('values'),
    wholeTree: link.has('tree'),
    zoom: clamp(Number(link.get('zoom')) || 1, LEAST_ZOOM, MOST_ZOOM),
    theme: ['light', 'dark'].find((theme) => theme === link.get('theme')) ?? '',
    panes: panes.length === 3 && panes.every(Boolean) ? panes : freshState().panes,
  };
}
