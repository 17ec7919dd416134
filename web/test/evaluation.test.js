import assert from 'node:assert/strict';

import { NEST, pageTest } from './browser.js';

const COUNT = { example: 'minilax/count.mlx' };
const CODE_SIZE = { ...COUNT, hash: '#step=1&attrs=CodeSize' };

pageTest('the first screen marks nothing and offers the topics', NEST, async (it) => {
  assert.equal(await it.count('.marked, .spanned, .chip, .arrow'), 0);
  assert.match(await it.text('#guide'), /^Click a name in the source/);
  assert.deepEqual(await it.texts('#inspector .choice b'), ['names', 'types', 'offsets', 'jumps']);
  assert.ok((await it.count('#tree .title')) > 15);
});

pageTest('a topic shows only its attributes and their nodes', NEST, async (it) => {
  await it.click('#topics button', 'names');
  const names = new Set(await it.texts('#tree .chip .name'));
  assert.ok(names.has('↑Decls '));
  assert.deepEqual(
    [...names].filter((name) => !/Decls|Env|Found|Object/.test(name)),
    [],
  );
  await it.press('w');
  assert.doesNotMatch(await it.text('#tree'), /IntConst|Bound/);
  assert.match(await it.text('#tree'), /Ident y/);
});

pageTest('a use finds its declaration', NEST, async (it) => {
  await it.clickWord(13, 'y');
  assert.doesNotMatch(await it.text('#inspector, #tree'), /\?/);
  assert.match(await it.text('#inspector'), /Found = Var y@5:3.*Offset = 8/);
  await it.click('#inspector .name', 'Found');
  assert.equal(await it.text('#source .line.target .number'), '5');
  assert.equal(await it.count('#source .arrow, #tree .arrow.reference'), 2);
  assert.match(await it.text('#tree .title.target'), /^Var y/);
  assert.deepEqual(await it.texts('.reads .lines > span'), [
    '{k, z}',
    'in {n, x, inner}',
    'in {x, a, y, outer}',
  ]);
  await it.click('.reads mark .link', 'y');
  assert.equal(await it.text('.headline'), 'Var y@5:3');
});

pageTest('of two names alike the inner is the hit', NEST, async (it) => {
  await it.clickWord(12, 'x');
  assert.equal(await it.text('.lines > span:has(mark)'), 'in {n, x, inner}');
});

const LONG = `PROGRAM p; DECLARE n: INTEGER BEGIN\n${'WRITE (1);\n'.repeat(90)}n := 1 END.`;

pageTest('both ends of a long reference are in view', { source: LONG }, async (it) => {
  await it.clickWord(92, 'n');
  const pane = await it.page.locator('#source').boundingBox();
  for (const end of ['#source .marked', '#source span.target']) {
    const { y, height } = await it.page.locator(end).boundingBox();
    assert.ok(pane.y <= y && y + height <= pane.y + pane.height, end);
  }
  await it.click('#source .gap', 'lines');
  assert.equal(await it.count('#source [hidden]'), 0);
});

pageTest('an operand leads to its attribute and a jump to its target', NEST, async (it) => {
  await it.click('#code [data-address="38"] .operand', '46');
  assert.equal(await it.text('.headline'), 'Label1 = 46');
  assert.equal(await it.text('#inspector .code'), '38: FJP 46');
  assert.equal(await it.text('#code .target .number'), '46');
  assert.equal(await it.count('#code .arrow'), 1);
  for (const [operand, value] of [
    ['2', 'Distance = 2'],
    ['8', 'Offset = 8'],
  ]) {
    await it.click('#code [data-address="46"] .operand', operand);
    assert.equal(await it.text('.headline'), value);
  }
});

for (const [example, instruction, value] of [
  ['pascal/hanoi.pas', /Do\(L\d+\)/, /^LabelIn = \d+$/],
  ['winzig/collatz.wz', /iffalse/, /^Next(In|Out) = \d+$/],
]) {
  pageTest(
    `an operand in a code attribute leads back in ${example.split('/')[0]}`,
    { example },
    async (it) => {
      await it.page
        .locator('#code .line', { hasText: instruction })
        .first()
        .locator('.operand')
        .click();
      assert.match(await it.text('.headline'), value);
      assert.match(await it.text('#inspector .code'), instruction);
    },
  );
}

pageTest('the timeline steps, scrubs and plays', COUNT, async ({ page, text, press }) => {
  assert.match(await text('#counter'), /^All \d+ steps done/);
  await press('ArrowRight', 4);
  await page.click('#back');
  assert.match(await text('#counter'), /^Step 3 of/);
  await page.fill('#scrubber', '40');
  assert.equal(await text('#inspector-title'), 'Step 41');
  await page.click('#play');
  await page.waitForFunction(() => Number(document.getElementById('scrubber').value) > 41);
  await press('End');
  assert.match(await text('#counter'), /^Step (\d+) of \1$/);
  assert.equal(await text('#play'), 'Play');
});

pageTest('a step shows its rule, reads and demands', CODE_SIZE, async (it) => {
  await it.press('Home');
  assert.equal(await it.text('.headline'), 'CodeSizeIn = 0');
  await it.press('ArrowRight');
  assert.equal(await it.text('.headline'), 'CodeSizeIn = 1');
  assert.match(await it.text('#inspector .equation'), /stats\.CodeSizeIn = this\.CodeSizeIn \+ 1/);
  assert.match(await it.text('.reads'), /CodeSizeIn = 0 at Proc count@2:9/);
  assert.match(await it.text('#inspector .waiting'), /CodeSizeIn = \? at While@6:3/);
  assert.equal(await it.count('#tree .arrow.read'), 1);
  await it.click('#tree .chip', 'CodeSizeIn 0');
  assert.match(await it.text('.users'), /CodeSizeIn = 1 at stats@6:3/);
});

pageTest('source, tree and code mark each other', COUNT, async (it) => {
  await it.clickWord(6, '3');
  assert.equal(await it.text('#tree .title.marked'), 'IntConst 3');
  assert.equal(await it.text('#code .marked'), '10LDC 1 3');
  await it.click('#code .line', 'ADD');
  assert.equal(await it.text('#source .marked'), 'i + 1');
  await it.click('#tree .title', 'IntConst 1');
  assert.equal(await it.text('#source .marked'), '1');
});

pageTest('a filter leaves only its attribute', COUNT, async (it) => {
  await it.page.click('#filter-summary');
  await it.click('#filter-list label', /^ Type$/);
  await it.press('Escape');
  await it.press('Home');
  assert.match(await it.text('.headline'), /^Type = /);
  assert.deepEqual(new Set(await it.texts('#tree .chip .name')), new Set(['↑Type ']));
});

pageTest('copy rules and subtrees fold', CODE_SIZE, async (it) => {
  await it.press('Home');
  await it.press('ArrowRight', 2);
  assert.match(await it.text('#inspector'), /copy rule/);
  await it.press('c');
  await it.press('Home');
  await it.press('ArrowRight', 2);
  assert.doesNotMatch(await it.text('#inspector'), /copy rule/);
  await it.click('#tree [data-node="0"]');
  await it.page.click('#fold');
  assert.equal(await it.count('#tree .title'), 1);
});

pageTest('an error leads to its check', { example: 'minilax/mistakes.mlx' }, async (it) => {
  assert.match(await it.text('#guide'), /^This program has \d errors/);
  await it.click('#errors button', 'identifier not declared');
  assert.equal(await it.text('.headline'), 'check fails: identifier not declared');
  assert.match(await it.text('#inspector .equation'), /this\.Found\.is_some\(\)/);
  assert.equal(await it.text('#source .marked'), 'cuont');
  assert.ok(await it.page.isDisabled('#show-machine'));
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

pageTest('the address holds every state', NEST, async (it) => {
  const look = () =>
    it.page.evaluate(
      () => document.querySelector('main').innerText + document.documentElement.dataset.theme,
    );
  for (const keys of ['o j j', 'ArrowRight c t', 'f - w v', 'm i i ArrowRight']) {
    for (const key of keys.split(' ')) await it.press(key);
    if (keys.startsWith('m')) await it.click('#stack .opener', 'a[1..4]');
    const [before, url] = [await look(), it.page.url()];
    await it.page.goto('about:blank');
    await it.page.goto(url);
    assert.equal(await look(), before, url);
  }
});

const NONSENSE =
  '#step=x&value=-4&node=1e9&code=999&moment=-1&zoom=z&panes=a,1&folded=q,9999&error=7';

pageTest('a senseless address does no harm', { ...NEST, hash: NONSENSE }, async (it) => {
  assert.ok((await it.count('#tree .title')) > 0);
});
