// Saves the tree as it is drawn, as an SVG file that needs nothing from the page.

import { data } from './data.js';
import { byId, svg } from './dom.js';

const SHAPE_STYLES = ['fill', 'stroke', 'stroke-width', 'stroke-dasharray'];
const TEXT_STYLES = [
  'fill',
  'font-family',
  'font-size',
  'font-style',
  'font-weight',
  'text-anchor',
];
/** From the middle of a line of text to its baseline. Not every program can centre text itself. */
const BASELINE = 4.5;

export function saveTree() {
  const tree = byId('tree');
  const copy = /** @type {Element} */ (tree.cloneNode(true));
  const copies = copy.querySelectorAll('*');
  tree.querySelectorAll('*').forEach((element, index) => {
    const [style, twin] = [getComputedStyle(element), copies[index]];
    const names = element.matches('g')
      ? []
      : element.matches('text, tspan')
        ? TEXT_STYLES
        : SHAPE_STYLES;
    names.forEach((name) => twin.setAttribute(name, style.getPropertyValue(name)));
    if (element.matches('text')) twin.setAttribute('dy', String(BASELINE));
  });
  copy.setAttributeNS('http://www.w3.org/XML/1998/namespace', 'xml:space', 'preserve');
  const paper = getComputedStyle(document.body).backgroundColor;
  copy.prepend(svg('rect', { width: '100%', height: '100%', fill: paper }));
  const file = new Blob([new XMLSerializer().serializeToString(copy)], { type: 'image/svg+xml' });
  const link = document.createElement('a');
  link.download = `${data.name
    .split(/[\\/]/)
    .at(-1)
    ?.replace(/\.\w+$/, '')}.svg`;
  link.href = URL.createObjectURL(file);
  link.click();
}
