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
  return text.length > limit ? `${[...text].slice(0, limit - 1).join('')}…` : text;
}

/** @param {string} text @returns {HTMLElement} */
export function remark(text) {
  return html('p', 'remark', text);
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
 * Scrolls a pane only if the element is out of sight.
 * @param {HTMLElement} pane
 * @param {HTMLElement | undefined} element
 */
export function reveal(pane, element) {
  if (!element) return;
  const top = element.offsetTop - pane.scrollTop;
  if (top < 0 || top + 2 * element.offsetHeight > pane.clientHeight) {
    pane.scrollTop = element.offsetTop - pane.clientHeight / 3;
  }
}
