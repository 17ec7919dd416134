// A pane of numbered lines, which can draw an arrow from one line to another in its margin.

import { arrowThrough, button, byId, clamp, counted, html, svg } from './dom.js';

/** The margin's width, where the arrow runs. */
const GUTTER = 17;

/**
 * @param {number} number
 * @param {import('./dom.js').Content[]} content
 * @returns {HTMLElement}
 */
export function numberedLine(number, content) {
  const line = html('div', 'line', html('span', 'number', String(number)));
  content.forEach((part) => line.append(part));
  return line;
}

export class Listing {
  /** The lines that are folded away. @type {HTMLElement[]} */
  #hidden = [];
  #gap = button('gap', () => this.#unfold());
  #margin = svg('svg', { class: 'margin', 'aria-hidden': 'true' });
  /** @type {[HTMLElement, HTMLElement] | null} */
  #ends = null;

  /** @param {string} id @param {HTMLElement[]} lines */
  constructor(id, lines) {
    this.pane = byId(id);
    this.lines = lines;
    this.pane.append(this.#margin);
    lines.forEach((line) => this.pane.append(line));
  }

  /**
   * Brings a line into view, and with it the line that it points at.
   * @param {number | null} from
   * @param {number | null} to
   */
  show(from, to) {
    const [start, end] = [this.lines[from ?? -1], this.lines[to ?? from ?? -1]];
    // The line in question stays where it is on the screen, if it can.
    const height = start && !start.hidden ? start.offsetTop - this.pane.scrollTop : null;
    this.#ends = start && end && start !== end ? [start, end] : null;
    this.#unfold();
    if (from === null || !start) return;
    if (to !== null && this.#ends) this.#foldBetween(Math.min(from, to), Math.max(from, to));
    const wasInView = height !== null && 0 <= height && height < this.pane.clientHeight;
    this.pane.scrollTop = start.offsetTop - (wasInView ? height : this.pane.clientHeight / 3);
    [end ?? start, start].forEach((line) => reveal(this.pane, line));
  }

  #unfold() {
    if (this.#gap === document.activeElement) this.pane.focus();
    this.#hidden.splice(0).forEach((line) => (line.hidden = false));
    this.#gap.remove();
    this.#drawArrow();
  }

  /**
   * Folds away as many lines between two as it takes to see both.
   * @param {number} first
   * @param {number} last
   */
  #foldBetween(first, last) {
    const top = (/** @type {number} */ index) => this.lines[index].offsetTop;
    const room = this.pane.clientHeight - 4 * this.lines[last].offsetHeight;
    if (top(last) - top(first) <= room + 2 * this.lines[last].offsetHeight) return;
    const between = this.lines.slice(first + 1, last);
    const isFar = (/** @type {HTMLElement} */ { offsetTop, offsetHeight }) =>
      offsetTop + offsetHeight - top(first + 1) > room / 2 && top(last) - offsetTop > room / 2;
    this.#hidden = between.filter(isFar);
    this.#gap.textContent = `⋯ ${counted(this.#hidden.length, 'line')}`;
    this.#hidden[0]?.before(this.#gap);
    this.#hidden.forEach((line) => (line.hidden = true));
    this.#drawArrow();
  }

  #drawArrow() {
    if (!this.#ends) return this.#margin.replaceChildren();
    const middle = parseFloat(getComputedStyle(this.pane).lineHeight) / 2;
    const [from, to] = this.#ends.map((line) => line.offsetTop + middle);
    this.#margin.replaceChildren(
      arrowThrough('reference', [
        [GUTTER, from],
        [4, from],
        [4, to],
        [GUTTER, to],
      ]),
    );
  }
}

/**
 * Scrolls a pane as little as will show an element with a little room around it.
 * @param {HTMLElement} pane
 * @param {HTMLElement} element
 */
export function reveal(pane, element) {
  const { top, height } = element.getBoundingClientRect();
  const [y, room] = [top - pane.getBoundingClientRect().top + pane.scrollTop, 16];
  pane.scrollTop = clamp(
    pane.scrollTop,
    Math.min(y + height + room - pane.clientHeight, y),
    y - room,
  );
}
