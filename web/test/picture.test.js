import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

import { NEST, pageTest } from './browser.js';

/** Runs in the page: goes through the steps, and lists what is wrong with their pictures. */
function flawsOfSteps(count) {
  const scrubber = document.getElementById('scrubber');
  const boxes = (selector) =>
    [...document.querySelectorAll(selector)].map((it) => it.getBoundingClientRect());
  const inside = (box, { x, y }) =>
    box.left + 2 < x && x < box.right - 2 && box.top + 2 < y && y < box.bottom - 2;
  const strikes = (path, cards) =>
    Array.from({ length: path.getTotalLength() / 4 }, (_, index) =>
      path.getPointAtLength(4 * index),
    )
      .map((point) => point.matrixTransform(path.getScreenCTM()))
      .some((point) => cards.some((card) => inside(card, point)));
  const flaws = [];
  for (let index = 0; index <= count; index++) {
    scrubber.value = Math.floor((index * scrubber.max) / count);
    scrubber.dispatchEvent(new Event('input'));
    const [[pane], cards] = [boxes('#tree-scroll'), boxes('#tree .card')];
    const meets = (a, b) =>
      a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const found = {
      'small text': 13 * document.getElementById('tree').getScreenCTM().a < 11.99,
      'a card out of view': cards.some(
        (it) =>
          it.left < pane.left ||
          it.right > pane.right ||
          it.top < pane.top ||
          it.bottom > pane.bottom,
      ),
      'cards that overlap': cards.some((a) => cards.some((b) => meets(a, b))),
      'a line through a card': [...document.querySelectorAll('#tree :is(.shaft, .branch)')].some(
        (it) => strikes(it, cards),
      ),
      'text outside its box': [...document.querySelectorAll('#tree :is(.chip, .title)')].some(
        ({ children: [box, text] }) => text.getBBox().width > box.getBBox().width,
      ),
      'no root': !document.querySelector('#tree [data-node="0"]'),
      'no value in hand': !document.querySelector('#tree .chip.current'),
      'clipped text': ['code', 'source']
        .map((id) => document.getElementById(id))
        .some((it) => it.scrollWidth > it.clientWidth),
    };
    flaws.push(
      ...Object.keys(found)
        .filter((flaw) => found[flaw])
        .map((flaw) => `${flaw} at step ${+scrubber.value + 1}`),
    );
  }
  return flaws;
}

for (const example of ['minilax/nest.mlx', 'pascal/hanoi.pas', 'winzig/collatz.wz']) {
  for (const hash of ['', '#topic=jumps', '#attrs=Type,Env']) {
    pageTest(
      `the pictures of ${example.split('/')[1]}${hash.replace('#', ' with ')} can be read`,
      { example, hash },
      async ({ page }) => {
        assert.deepEqual(await page.evaluate(flawsOfSteps, 25), []);
      },
    );
  }
}

const SUM = `PROGRAM p; DECLARE n: INTEGER BEGIN n := n${' + 1'.repeat(3000)} END.`;

pageTest('the path to a very deep node is folded', { source: SUM }, async (it) => {
  await it.page.locator('#source').getByText('n', { exact: true }).nth(2).click();
  assert.match(await it.text('#tree .path'), /… \d{4} more/);
  assert.match(await it.text('#tree .title.marked'), /^Ident n/);
});

pageTest('the panes are resized by mouse and keys', NEST, async ({ page, press }) => {
  const width = async () => Math.round((await page.locator('#source').boundingBox()).width);
  await page.hover('#left-bar');
  await page.mouse.down();
  await page.mouse.move(640, 300);
  await page.mouse.up();
  assert.equal(await width(), 640);
  await page.focus('#left-bar');
  await press('ArrowLeft');
  assert.equal(await width(), 602);
  assert.match(page.url(), /#panes=47,/);
});

pageTest('the tree is saved as a picture of its own', NEST, async (it) => {
  await it.clickWord(13, 'y');
  const [download] = await Promise.all([it.page.waitForEvent('download'), it.page.click('#save')]);
  assert.equal(download.suggestedFilename(), 'nest.svg');
  const saved = await it.page.evaluate(
    (text) => {
      const picture = new DOMParser().parseFromString(text, 'image/svg+xml');
      return [
        picture.documentElement.textContent,
        picture.querySelector('.marked rect').getAttribute('fill'),
      ];
    },
    readFileSync(await download.path(), 'utf8'),
  );
  assert.deepEqual(saved, [await it.text('#tree'), 'rgb(255, 240, 168)']);
});
