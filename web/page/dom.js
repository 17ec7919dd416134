// Small helpers for building elements. Text only ever enters the page as text nodes.

/** @typedef {Node | string} Content */

/** @param {string} id @returns {HTMLElement} */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} id @returns {HTMLInputElement} */
export function inputById(id) {
  return /** @type {HTMLInputElement} */ (byId(id));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {Content[]} content
 * @returns {HTMLElement}
 */
export function html(tag, className, ...content) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...content);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Content[]} content
 * @returns {SVGElement}
 */
export function svg(tag, attributes, ...content) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  element.append(...content);
  return element;
}

/**
 * @param {string} className
 * @param {() => void} action
 * @param {Content[]} content
 * @returns {HTMLElement}
 */
export function button(className, action, ...content) {
  const element = html('button', className, ...content);
  element.addEventListener('click', action);
  return element;
}

/** @param {string} text @param {number} limit @returns {string} */
export function shorten(text, limit) {
  const start = [...text.slice(0, 2 * limit + 1)];
  return start.length > limit ? `${start.slice(0, limit - 1).join('')}…` : text;
}

/** @param {number} number @param {string} noun @returns {string} */
export function counted(number, noun) {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** @param {number} number @param {number} least @param {number} most @returns {number} */
export function clamp(number, least, most) {
  return Math.max(least, Math.min(most, number));
}

/** @param {Content[]} content @returns {HTMLElement} */
export function remark(...content) {
  return html('p', 'remark', ...content);
}

/**
 * The number in `data-NAME` of what was clicked.
 * @param {Event} event
 * @param {string} name
 * @returns {number | null}
 */
export function clicked(event, name) {
  const holder = event.target instanceof Element ? event.target.closest(`[data-${name}]`) : null;
  return holder && Number(holder.getAttribute(`data-${name}`));
}

/**
 * Gives a class to just the elements passed each time.
 * @param {string} className
 * @returns {(next: Element[]) => void}
 */
export function marker(className) {
  /** @type {Element[]} */
  let marked = [];
  return (next) => {
    marked.forEach((element) => element.classList.remove(className));
    next.forEach((element) => element.classList.add(className));
    marked = next;
  };
}

/**
 * An arrow along level and upright lines, with round corners. Its last line is level.
 * @param {string} kind
 * @param {[number, number][]} points
 * @returns {SVGElement}
 */
export function arrowThrough(kind, points) {
  const [RADIUS, HEAD] = [5, 7];
  const near = (/** @type {number[]} */ corner, /** @type {number[]} */ other) =>
    corner.map((at, axis) => at + clamp((other[axis] - at) / 2, -RADIUS, RADIUS)).join(' ');
  const corners = points.slice(1, -1).map((corner, index) => {
    return `L${near(corner, points[index])}Q${corner.join(' ')} ${near(corner, points[index + 2])}`;
  });
  const [[before], [x, y]] = points.slice(-2);
  const neck = x + HEAD * Math.sign(before - x);
  return svg(
    'g',
    { class: `arrow ${kind}` },
    svg('path', { class: 'shaft', d: `M${points[0].join(' ')}${corners.join('')}L${neck} ${y}` }),
    svg('path', { class: 'head', d: `M${x} ${y}L${neck} ${y - 4}V${y + 4}z` }),
  );
}

/**
 * Redraws without losing the keyboard's focus. If its element is replaced, the focus goes to the
 * new one with the same name, or else to the pane.
 * @param {() => void} redraw
 */
export function keepingFocus(redraw) {
  const before = document.querySelector(':focus-visible');
  const pane = before?.closest('.scroll');
  redraw();
  if (!before || before.checkVisibility()) return;
  const name = (/** @type {Element} */ it) => it.getAttribute('data-key') ?? it.textContent;
  const twin = [...(pane?.querySelectorAll('button') ?? [])].find(
    (it) => name(it) === name(before),
  );
  const heir = [
    twin,
    pane,
    document.querySelector('header [aria-pressed=true]'),
    byId('home'),
  ].find((it) => it?.checkVisibility());
  if (heir instanceof HTMLElement) heir.focus({ preventScroll: true });
}
