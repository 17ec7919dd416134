// Which part of the tree is in view: dragging, zooming, and following the evaluation.

import { byId } from './dom.js';

/** @typedef {import('./cards.js').Box} Box */

const [LEAST_ZOOM, MOST_ZOOM] = [0.12, 2.5];
/** Following zooms out no further than this share of the chosen zoom, so that text stays readable. */
const FOLLOWING_ZOOM = 0.8;
const VIEW_MARGIN = 24;

const surface = byId('tree');
/** The centre of the view, in the tree's units. The text starts as large as the page's. */
const camera = {
  x: 0,
  y: 0,
  zoom: 1,
  chosenZoom: parseFloat(getComputedStyle(document.documentElement).fontSize) / 14.3,
};

/** @returns {Box} What can be seen. */
export function viewBox() {
  const [width, height] = [surface.clientWidth / camera.zoom, surface.clientHeight / camera.zoom];
  return { x: camera.x - width / 2, y: camera.y - height / 2, width, height };
}

/** @param {Box[]} boxes @returns {Box} */
export function boundsOf(boxes) {
  return boxes.reduce((a, b) => {
    const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
    return {
      x,
      y,
      width: Math.max(a.x + a.width, b.x + b.width) - x,
      height: Math.max(a.y + a.height, b.y + b.height) - y,
    };
  });
}

/** @param {Box} a @param {Box} b @returns {boolean} */
export function overlaps(a, b) {
  return (
    a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height
  );
}

/**
 * @param {Box} box
 * @returns {number} The zoom at which it fills the view.
 */
function zoomToHold({ width, height }) {
  return Math.min(
    (surface.clientWidth - 2 * VIEW_MARGIN) / width,
    (surface.clientHeight - 2 * VIEW_MARGIN) / height,
  );
}

/** @param {number} dx @param {number} dy */
export function pan(dx, dy) {
  camera.x += dx;
  camera.y += dy;
}

/** @param {number} factor */
export function zoomBy(factor) {
  camera.zoom = Math.min(MOST_ZOOM, Math.max(LEAST_ZOOM, camera.zoom * factor));
  camera.chosenZoom = camera.zoom;
}

/** @param {Box} box */
export function fit(box) {
  zoomBy(Math.min(zoomToHold(box), 1.5) / camera.zoom);
  pan(box.x + box.width / 2 - camera.x, box.y + box.height / 2 - camera.y);
}

/**
 * Moves as little as will show `needed`, and as many of `wanted` as fit.
 * @param {Box} needed
 * @param {Box[]} wanted
 */
export function follow(needed, wanted) {
  const least = camera.chosenZoom * FOLLOWING_ZOOM;
  const box = wanted.reduce(
    (all, next) => (zoomToHold(boundsOf([all, next])) >= least ? boundsOf([all, next]) : all),
    needed,
  );
  camera.zoom = Math.max(least, Math.min(camera.chosenZoom, zoomToHold(box)));
  const [view, margin] = [viewBox(), VIEW_MARGIN / camera.zoom - 1];
  const outside = (
    /** @type {number} */ start,
    /** @type {number} */ size,
    /** @type {number} */ from,
    /** @type {number} */ room,
  ) => start < from + margin || start + size > from + room - margin;
  if (outside(box.x, box.width, view.x, view.width)) camera.x = box.x + box.width / 2;
  if (outside(box.y, box.height, view.y, view.height)) camera.y = box.y + box.height / 2;
  // The root is at 0, and there is nothing to see above it.
  camera.y = Math.max(camera.y, view.height / 2 - VIEW_MARGIN / camera.zoom);
}

/**
 * Lets the mouse move the camera.
 * @param {() => void} redraw
 */
export function attachCamera(redraw) {
  let dragged = 0;
  surface.addEventListener('pointerdown', () => {
    dragged = 0;
  });
  surface.addEventListener('pointermove', (event) => {
    if (event.buttons !== 1) return;
    dragged += Math.abs(event.movementX) + Math.abs(event.movementY);
    // A click that slips a little is still a click.
    if (dragged < 5) return;
    surface.setPointerCapture(event.pointerId);
    pan(-event.movementX / camera.zoom, -event.movementY / camera.zoom);
    redraw();
  });
  surface.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      const { left, top, width, height } = surface.getBoundingClientRect();
      const [dx, dy, before] = [
        event.clientX - left - width / 2,
        event.clientY - top - height / 2,
        camera.zoom,
      ];
      zoomBy(Math.exp(-event.deltaY / 500));
      pan((dx + event.deltaX) / before - dx / camera.zoom, dy / before - dy / camera.zoom);
      redraw();
    },
    { passive: false },
  );
}
