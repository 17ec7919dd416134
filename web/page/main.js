// Starts the page.

import { buildCode, renderCode } from './code.js';
import { buildControls, renderControls } from './controls.js';
import { renderInspector } from './inspector.js';
import { buildKeys } from './keys.js';
import { readLink, writeLink } from './link.js';
import { renderMachine } from './machine.js';
import { buildPanes, renderPanes } from './panes.js';
import { keepPlace } from './place.js';
import { buildSource, renderSource } from './source.js';
import { onChange, update } from './state.js';
import { renderTimeline } from './timeline.js';
import { buildTree, renderTree } from './tree.js';

const earlierPlace = history.state;

[buildControls, buildKeys, buildPanes, buildSource, buildCode, buildTree].forEach((build) =>
  build(),
);
// What takes up room comes before what measures it.
[renderControls, renderTimeline, renderPanes, renderInspector, renderMachine].forEach(onChange);
[renderSource, renderCode, renderTree, writeLink].forEach(onChange);
window.addEventListener('resize', () => update({}));
window.addEventListener('hashchange', () => update(readLink()));
update(readLink());
keepPlace(earlierPlace);
