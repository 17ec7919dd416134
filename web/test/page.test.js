import assert from 'node:assert/strict';

import { pageTest } from './browser.js';

const COUNT = { example: 'minilax/count.mlx' };
const CODE_SIZE = { ...COUNT, hash: '#attrs=CodeSize' };

pageTest('the timeline steps, scrubs and plays', COUNT, async ({ page, text, press }) => {
  assert.match(await text('#counter'), /^Step 1 of/);
  await press('ArrowRight', 3);
  await page.click('#back');
  assert.match(await text('#counter'), /^Step 3 of/);
  await page.fill('#scrubber', '40');
  assert.match(await text('#subject-title'), /^Step 41, at/);
  await page.click('#play');
  await page.waitForFunction(() => Number(document.getElementById('scrubber').value) > 41);
  await press('End');
  assert.match(await text('#counter'), /^Step (\d+) of \1$/);
  assert.equal(await text('#play'), 'Play');
});

pageTest('a step shows its rule, reads and demands', CODE_SIZE, async ({ text, count, press }) => {
  assert.equal(await text('#subject .headline'), 'CodeSizeIn = 0');
  await press('ArrowRight');
  assert.equal(await text('#subject .headline'), 'CodeSizeIn = 1');
  assert.match(await text('#subject .equation'), /stats\.CodeSizeIn = this\.CodeSizeIn \+ 1/);
  assert.match(await text('#reads'), /CodeSizeIn 0 Proc count@2:9/);
  assert.match(await text('#users'), /CodeSizeIn \? While@6:3/);
  assert.equal(await count('#tree .arrow.read'), 1);
});

pageTest('clicking a value shows its uses', CODE_SIZE, async ({ page, text, press }) => {
  await press('End');
  await press('0');
  await page.locator('#tree .chip', { hasText: 'CodeSizeIn 0' }).first().click();
  assert.equal(await text('#subject .headline'), 'CodeSizeIn = 0');
  assert.equal(await text('#users-title'), 'Used by');
  assert.match(await text('#users'), /CodeSizeIn 1 \[Stat\]@6:3/);
});

pageTest('source, tree and code mark each other', COUNT, async ({ page, text }) => {
  await page.locator('#source [data-offset]', { hasText: /^3$/ }).click();
  assert.equal(await text('#tree .title.marked'), 'IntConst 3');
  assert.equal(await text('#code .marked'), '10LDC 1 3');
  await page.locator('#code .line', { hasText: 'ADD' }).click();
  assert.equal(await text('#source .marked'), 'i + 1');
  await page.locator('#tree .title', { hasText: 'IntConst 1' }).click();
  assert.equal(await text('#source .marked'), '1');
});

pageTest('a filter leaves only its attribute', COUNT, async ({ page, text, press }) => {
  await page.click('#filter-summary');
  await page.locator('#filter-list label', { hasText: /^ Type$/ }).click();
  await press('Escape');
  await press('End');
  assert.match(await text('#subject .headline'), /^Type = /);
  const names = await page.locator('#tree .chip .name').allTextContents();
  assert.deepEqual(new Set(names), new Set(['Type ']));
});

pageTest('copy rules and subtrees fold', CODE_SIZE, async ({ page, text, count, press }) => {
  await press('ArrowRight', 2);
  assert.match(await text('#subject'), /copy rule/);
  await press('c');
  await press('Home');
  await press('ArrowRight', 2);
  assert.doesNotMatch(await text('#subject'), /copy rule/);
  await press('0');
  await page.click('#tree [data-fold="0"]');
  assert.equal(await count('#tree .title'), 1);
});

pageTest('an error leads to its check', { example: 'minilax/mistakes.mlx' }, async (it) => {
  await it.page.locator('#errors button', { hasText: 'identifier not declared' }).click();
  assert.equal(await it.text('#subject .headline'), 'check fails: identifier not declared');
  assert.match(await it.text('#subject .equation'), /this\.Found\.is_some\(\)/);
  assert.equal(await it.text('#source .marked'), 'cuont');
  assert.ok(await it.page.isDisabled('#show-machine'));
});

const DOUBLE = `program p; var n: integer;
procedure Twice(k: integer); begin write(2 * k) end;
begin read(n); Twice(n) end.`;

pageTest('the machine runs both ways', { source: DOUBLE, input: '21' }, async (it) => {
  await it.press('m');
  await it.press('End');
  assert.equal(await it.text('#output'), '42\n');
  await it.press('ArrowLeft', 3);
  assert.equal(await it.text('#output'), '');
  assert.equal(await it.text('#stack h3'), 'Twicep');
  assert.match(await it.text('#stack'), /operand42.*static link@1 → p.*k21.*n21/);
});

const ENDLESS = 'program p: begin loop n := 1 pool end p.';

pageTest('a cut recording says so', { source: ENDLESS }, async ({ text, press }) => {
  await press('m');
  await press('End');
  assert.match(await text('#instruction'), /recording was cut after 20000 steps/);
});

const MARKUP = `program p: { </script><img src=x> <!-- 'é😀' }
begin output("</script><b>&amp;") end p.`;

pageTest('source text stays text', { source: MARKUP }, async ({ text, count, press }) => {
  assert.equal(await text('#source'), `1${MARKUP.replace('\n', '2')}`);
  await press('m');
  await press('End');
  assert.equal(await text('#output'), '</script><b>&amp;\n');
  assert.equal(await count('img, #output b'), 0);
});

for (const example of ['minilax/primes.mlx', 'pascal/hanoi.pas', 'winzig/collatz.wz']) {
  pageTest(`every key works on ${example.split('/')[0]}`, { example }, async (it) => {
    const background = () => it.page.evaluate(() => getComputedStyle(document.body).background);
    const light = await background();
    for (const key of 'PageDown v j j l h k f f n + - 0 c t m PageDown e End'.split(' ')) {
      await it.press(key);
    }
    assert.notEqual(await background(), light);
    assert.ok((await it.count('#tree .chip')) > 0);
    const size = () => ['scrollWidth', 'scrollHeight'].map((it) => document.documentElement[it]);
    assert.deepEqual(await it.page.evaluate(size), [1280, 720]);
  });
}
