// The bars between the panes, which the mouse or the arrow keys move.

import { byId, clamp } from './dom.js';
import { LEAST_PANE, MOST_PANE } from './link.js';
import { state, update } from './state.js';

/** In the order of `state.panes`. A pane grows with its bar's coordinate, or against it. */
const BARS = [
  { id: 'left-bar', upright: true, sign: 1 },
  { id: 'right-bar', upright: true, sign: -1 },
  { id: 'source-bar', upright: false, sign: 1 },
];
const KEY_STEP = 3;

export function buildPanes() {
  BARS.forEach(({ id, upright, sign }, index) => {
    const bar = byId(id);
    const resize = (/** @type {number} */ size) => {
      const most = upright ? MOST_PANE - LEAST_PANE - state.panes[1 - index] : MOST_PANE;
      update({ panes: state.panes.with(index, Math.round(clamp(size, LEAST_PANE, most))) });
    };
    bar.addEventListener('pointerdown', (event) => {
      event.preventDefault();
      bar.setPointerCapture(event.pointerId);
    });
    bar.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
      if (!bar.hasPointerCapture(pointerId)) return;
      const { x, y, width, height } = byId('panes').getBoundingClientRect();
      const share = 100 * (upright ? (clientX - x) / width : (clientY - y) / height);
      resize(sign > 0 ? share : 100 - share);
    });
    bar.addEventListener('keydown', (event) => {
      const way = (upright ? ['ArrowLeft', 'ArrowRight'] : ['ArrowUp', 'ArrowDown']).indexOf(
        event.key,
      );
      if (way < 0) return;
      event.preventDefault();
      resize(state.panes[index] + sign * (way === 0 ? -KEY_STEP : KEY_STEP));
    });
  });
}

export function renderPanes() {
  BARS.forEach(({ id }, index) => {
    byId('panes').style.setProperty(`--${id}`, `${state.panes[index]}%`);
    byId(id).setAttribute('aria-valuenow', String(state.panes[index]));
  });
}
