import assert from 'node:assert/strict';

import axe from 'axe-core';

import { NEST, PHONE, pageTest } from './browser.js';

const SCREENS = {
  'minilax/nest.mlx': ['', 'j j j j', 'o PageDown a', 'Escape m i i ArrowRight', '?'],
  'minilax/mistakes.mlx': ['n'],
};

for (const [example, screens] of Object.entries(SCREENS)) {
  for (const [theme, viewport] of [['light'], ['dark'], ['light', PHONE], ['dark', PHONE]]) {
    const name = `axe finds nothing serious in ${example.split('/')[1]}, ${theme}${viewport ? ' and narrow' : ''}`;
    pageTest(name, { example, viewport, hash: `#theme=${theme}` }, async ({ page, press }) => {
      await page.evaluate(axe.source);
      for (const keys of screens) {
        for (const key of keys.split(' ').filter(Boolean)) await press(key);
        const { violations } = await page.evaluate(() =>
          window.axe.run({ resultTypes: ['violations'] }),
        );
        const serious = violations.filter(
          ({ impact }) => impact === 'serious' || impact === 'critical',
        );
        assert.deepEqual(
          serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
          [],
          keys,
        );
        assert.equal(
          await page.evaluate(() => document.documentElement.scrollWidth),
          page.viewportSize().width,
        );
      }
    });
  }
}

pageTest('the keyboard alone leads from a use to its declaration', NEST, async (it) => {
  const focus = () =>
    it.page.evaluate(() => document.activeElement.id || document.activeElement.textContent);
  const tabTo = async (name) => {
    for (let tries = 0; (await focus()) !== name; tries++) {
      assert.ok(tries < 60, `Tab does not reach ${name}`);
      await it.press('Tab');
    }
  };
  await tabTo('source');
  await it.press('ArrowDown', 9);
  assert.equal(await it.text('.headline'), 'Ident x@12:7');
  await tabTo('↑Found');
  await it.press('Enter');
  assert.equal(await focus(), 'inspector');
  await tabTo('Var x@8:5');
  await it.press('Enter');
  assert.equal(await it.text('#tree .title.marked .name'), 'Var x');
  await it.press('m');
  await it.press('ArrowDown');
  assert.equal(await focus(), 'show-machine');
  await it.press('ArrowRight');
  await tabTo('a[1..4]');
  await it.press('Enter');
  await it.press('ArrowRight');
  assert.equal(await focus(), 'a[1..4]');
  assert.match(await it.text('#stack'), /a\[4\].*a\[1\]/);
});

for (const example of ['minilax/primes.mlx', 'pascal/hanoi.pas', 'winzig/collatz.wz']) {
  pageTest(`every key works on ${example.split('/')[0]}`, { example }, async (it) => {
    const background = () => it.page.evaluate(() => getComputedStyle(document.body).background);
    const light = await background();
    for (const key of 'PageDown v j j l h k f f n + - w 0 c o t m PageDown s i r e End'.split(
      ' ',
    )) {
      await it.press(key);
    }
    assert.notEqual(await background(), light);
    assert.ok((await it.count('#tree .chip')) > 0);
    const size = () => ['scrollWidth', 'scrollHeight'].map((it) => document.documentElement[it]);
    assert.deepEqual(await it.page.evaluate(size), [1280, 720]);
  });
}
