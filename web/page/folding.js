// Chooses what of the tree to draw. The node in hand, what its rule reads and their paths to the
// root are always there. Then their neighbours are added, nearest first, as long as they fit.

import { nodeCard, pathCard, stubCard } from './cards.js';
import {
  attributeOf,
  childrenOf,
  data,
  hasText,
  isTelling,
  pathFrom,
  steps,
  stepsAt,
  subtreeEnd,
} from './data.js';
import { LEVEL_GAP, layOut } from './layout.js';
import { foldsAbove, isKnown, isShown, state } from './state.js';

/**
 * @typedef {import('./layout.js').Subtree} Subtree
 * @typedef {{width: number, height: number}} Room
 */

/** A rule may read thousands of values. These many nodes are drawn if they fit, and in any case. */
const [MOST_ANCHORS, LEAST_ANCHORS] = [7, 3];
/** What must be drawn may shrink to this share, which leaves its text 12 pixels high. */
export const LEAST_SHRINKING = 12 / 13;
/** The nodes drawn at most, and the levels before paths are folded, even of the whole tree. */
const [MOST_NODES, MOST_LEVELS] = [1500, 60];
/** The margin of a card, and of one that arrows may join. */
const [PLAIN_MARGIN, PORT_MARGIN] = [6, 17];
/** How many edges away a neighbour's parent may be. Zooming out reaches further. */
const REACH = 2;
/** About the height of a level without values. */
const LEVEL = 22 + LEVEL_GAP;

/**
 * @param {import('./spotlight.js').Spotlight} light
 * @param {Room} room
 * @returns {import('./layout.js').Layout}
 */
export function foldToFit(light, room) {
  const owner = light.subject === null ? [] : steps[light.subject].owner;
  const [targets, read] = [
    light.references.map(({ to }) => to),
    light.reads.map((id) => steps[id].node),
  ];
  const wanted = [...new Set([light.node ?? [], owner, targets, read].flat())];
  const anchors = wanted.slice(0, MOST_ANCHORS).filter((node) => foldsAbove(node).length === 0);
  let plan = new Plan(light, room, anchors, false);
  // What does not fit is squeezed, and then the last of what the rule read is left to the list.
  for (
    let count = anchors.length;
    !plan.fitsIfShrunk() && count >= Math.min(anchors.length, LEAST_ANCHORS);
    count--
  ) {
    plan = new Plan(light, room, anchors.slice(0, count), true);
  }
  if (!plan.tight) plan.addNeighbours();
  return plan.layout();
}

class Plan {
  /** The nodes that show the values around those being explained. @type {Set<number>} */
  valued = new Set();
  /** The nodes that share a card with their one drawn child, and that child. @type {Map<number, number>} */
  joined = new Map();
  /** @type {Map<string, import('./cards.js').Card>} */
  #cards = new Map();

  /**
   * @param {import('./spotlight.js').Spotlight} light
   * @param {Room} room
   * @param {number[]} anchors The nodes that must have cards of their own.
   * @param {boolean} tight Whether to do without stubs and labels, and to shorten values further.
   */
  constructor(light, room, anchors, tight) {
    this.light = light;
    this.room = room;
    this.tight = tight;
    this.pathWidth = Math.min(340, room.width * (tight ? 0.36 : 0.46));
    this.anchors = new Set(anchors);
    this.drawn = new Set([0, ...[...this.anchors].flatMap(pathFrom)]);
    this.hasPart = partsOfTopic();
    if (light.node !== null) this.valued.add(light.node);
    this.#foldPaths();
  }

  /** @returns {boolean} */
  fitsIfShrunk() {
    const { width, height } = this.layout();
    const share = Math.min(this.room.width / width, this.room.height / height);
    return state.wholeTree || share > LEAST_SHRINKING + 0.005;
  }

  /** Joins the nodes of unbranched paths, from the top down, until the tree is low enough. */
  #foldPaths() {
    const links = [...this.drawn]
      .sort((a, b) => a - b)
      .flatMap((node) => {
        const below = childrenOf[node].filter((child) => this.drawn.has(child));
        const free = below.length === 1 && !this.anchors.has(node) && !this.anchors.has(below[0]);
        return free ? [[node, below[0]]] : [];
      });
    const join = (/** @type {number} */ count) =>
      links.splice(0, count).forEach(([node, child]) => this.joined.set(node, child));
    join(links.length - (this.tight ? 0 : MOST_LEVELS));
    // A level is kept for the children of the node in hand, and one for its neighbours' values.
    const spare =
      Number(childrenOf[this.light.node ?? 0].length > 0) + Number(this.hasPart !== null);
    while (
      !state.wholeTree &&
      links.length > 0 &&
      this.layout().height > this.room.height - spare * LEVEL
    )
      join(1);
  }

  addNeighbours() {
    const { width, height } = this.layout();
    this.room = {
      width: Math.max(width, this.room.width),
      height: Math.max(height, this.room.height),
    };
    if (this.anchors.size > 0 && !state.wholeTree) this.#spreadFromAnchors();
    else this.#spreadFromRoot();
  }

  #spreadFromAnchors() {
    const distances = new Map([...this.anchors].map((node) => [node, 0]));
    // A map's loop also visits what is added on the way.
    for (const [node, distance] of distances) {
      if (distance > REACH / state.zoom ** 2) break;
      const neighbours = [...this.#open(node), data.nodes[node].parent ?? 0];
      neighbours.forEach((next) => distances.has(next) || distances.set(next, distance + 1));
    }
  }

  /** The largest phrases are opened first. */
  #spreadFromRoot() {
    const most = this.drawn.size + MOST_NODES;
    const waiting = [0];
    while (waiting.length > 0 && this.drawn.size < most) {
      waiting.sort((a, b) => sizeOf(a) - sizeOf(b) || b - a);
      waiting.push(...this.#open(waiting.pop() ?? 0));
    }
  }

  /**
   * Adds a node's values and children, as far as they fit.
   * @param {number} node
   * @returns {number[]} Its drawn children.
   */
  #open(node) {
    if (!this.joined.has(node)) {
      if (!this.valued.has(node)) this.#attempt([node], [this.valued]);
      if (!state.folded.has(node)) this.#addChildren(node);
    }
    return childrenOf[node].filter((child) => this.drawn.has(child));
  }

  /** @param {number} node */
  #addChildren(node) {
    const children = childrenOf[node];
    const centre = Math.max(
      0,
      children.findIndex((child) => this.drawn.has(child)),
    );
    const rank = (/** @type {number} */ index) =>
      this.anchors.size > 0 ? Math.abs(index - centre) : -sizeOf(children[index]);
    const missing = [...children.keys()]
      .sort((a, b) => rank(a) - rank(b) || a - b)
      .map((index) => children[index])
      .filter((child) => !this.drawn.has(child) && exists(child) && this.#isWorthDrawing(child))
      .slice(0, MOST_NODES);
    const add = (/** @type {number[]} */ nodes) => this.#attempt(nodes, [this.drawn, this.valued]);
    if (missing.length === 0 || add(missing)) return;
    // Half of a pair would look like a mistake.
    if (children.length > 2 || data.nodes[node].list) missing.every((child) => add([child]));
  }

  /** @param {number} node @returns {boolean} */
  #isWorthDrawing(node) {
    if (this.hasPart) return this.hasPart.has(node) && (hasText(node) || state.wholeTree);
    return state.wholeTree || !isTrifle(node);
  }

  /**
   * Adds nodes to sets, and takes them out again unless the tree still fits.
   * @param {number[]} nodes
   * @param {Set<number>[]} sets
   * @returns {boolean}
   */
  #attempt(nodes, sets) {
    sets.forEach((set) => nodes.forEach((node) => set.add(node)));
    if (state.wholeTree) return true;
    const { width, height } = this.layout();
    const fits = width <= this.room.width && height <= this.room.height;
    if (!fits) sets.forEach((set) => nodes.forEach((node) => set.delete(node)));
    return fits;
  }

  /** @returns {import('./layout.js').Layout} */
  layout() {
    return layOut(this.#subtree(0));
  }

  /** @param {number} top @returns {Subtree} */
  #subtree(top) {
    const path = [top];
    for (let next = this.joined.get(top); next !== undefined; next = this.joined.get(next))
      path.push(next);
    const node = path[path.length - 1];
    const open = childrenOf[node].some((child) => this.drawn.has(child));
    const card = path.length > 1 ? pathCard(path, this.pathWidth) : this.#card(node, open);
    const hasPorts = card.kind === 'node' && (card.values.length > 0 || this.anchors.has(node));
    return {
      card,
      margin: hasPorts ? PORT_MARGIN : PLAIN_MARGIN,
      children: open ? this.#children(node) : [],
    };
  }

  /** @param {number} node @param {boolean} open @returns {import('./cards.js').Card} */
  #card(node, open) {
    // Where no stub counts the folded children, their parent does.
    const folded =
      open && !this.tight ? [] : childrenOf[node].filter((it) => !this.drawn.has(it) && exists(it));
    const [valued, hidden] = [
      this.valued.has(node),
      folded.reduce((sum, it) => sum + sizeOf(it), 0),
    ];
    const key = `${node} ${valued} ${hidden}`;
    const card =
      this.#cards.get(key) ?? nodeCard(node, this.light, { valued, hidden, tight: this.tight });
    this.#cards.set(key, card);
    return card;
  }

  /**
   * The drawn children, with a stub for each run of the others.
   * @param {number} node
   * @returns {Subtree[]}
   */
  #children(node) {
    /** @type {Subtree[]} */
    const subtrees = [];
    /** @type {number[]} */
    let run = [];
    const endRun = () => {
      const hidden = run.reduce((sum, child) => sum + sizeOf(child), 0);
      const nearest = subtrees.length === 0 ? run[run.length - 1] : run[0];
      if (hidden > 0 && !this.tight)
        subtrees.push({ card: stubCard(nearest, hidden), margin: PLAIN_MARGIN, children: [] });
      run = [];
    };
    for (const child of childrenOf[node]) {
      if (this.drawn.has(child)) {
        endRun();
        subtrees.push(this.#subtree(child));
      } else if (!isEmptyList(child) && exists(child)) {
        run.push(child);
      }
    }
    endRun();
    return subtrees;
  }
}

/** @param {number} node @returns {number} */
function sizeOf(node) {
  return subtreeEnd[node] - node;
}

/** @param {number} node @returns {boolean} False for a tree that a later step builds. */
function exists(node) {
  const { built, parent, field } = data.nodes[node];
  const builds = (/** @type {number} */ id) =>
    attributeOf(id).kind === 'tree' && steps[id].label === field;
  return !built || stepsAt[parent ?? 0].filter(builds).every(isKnown);
}

/** @param {number} node @returns {boolean} */
function isEmptyList(node) {
  return data.nodes[node].list && childrenOf[node].length === 0;
}

/** @param {number} node @returns {boolean} Whether it is an empty list, or the predefined names. */
function isTrifle(node) {
  return isEmptyList(node) || (data.nodes[node].list && !hasText(node) && node !== state.selected);
}

/**
 * The nodes with a part in the topic or the chosen attributes, and those above them.
 * @returns {Set<number> | null}
 */
function partsOfTopic() {
  if (!state.topic && state.filter.size === 0) return null;
  const counts = (/** @type {number} */ id) => isShown(id) && (!state.topic || isTelling(id));
  const parts = new Set(steps.flatMap(({ node }, id) => (counts(id) ? [node] : [])));
  parts.forEach((node) => parts.add(data.nodes[node].parent ?? 0));
  return parts;
}
