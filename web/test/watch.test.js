import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';

import { BINARY, ROOT, folder, visit } from './browser.js';

const NEST = readFileSync(join(ROOT, 'examples/minilax/nest.mlx'), 'utf8');

// The cache of the Rust tests, so that the library is compiled only once.
const env = {
  ...process.env,
  MINILAX_AG_CACHE: process.env.MINILAX_AG_CACHE ?? join(dirname(BINARY), '../tmp/cache'),
};

/** Runs `view --watch` on a program, and opens the page for `steps`. */
async function watching(name, text, flags, steps) {
  const [program, page] = [join(folder, name), join(folder, `${name} & co.html`)];
  writeFileSync(program, text);
  const watcher = spawn(BINARY, ['view', program, '--watch', '-o', page, ...flags], { env });
  const ended = once(watcher, 'exit');
  try {
    for await (const line of createInterface(watcher.stderr)) {
      if (line.includes('follows your edits')) break;
    }
    watcher.stderr.resume();
    await visit(page, {}, (it) => {
      const until = (selector, hasText) =>
        it.page.locator(selector, { hasText }).first().waitFor({ timeout: 300_000 });
      return steps({ ...it, program, until });
    });
  } finally {
    watcher.kill();
    await ended;
  }
}

test('the open page follows edits and keeps its place', () =>
  watching('edits.mlx', NEST, [], async (it) => {
    await it.click('#topics button', 'offsets');
    await it.clickWord(13, 'y');
    await it.click('#inspector .name', 'Offset');
    writeFileSync(it.program, NEST.replace('DECLARE\n', 'DECLARE\n  more: REAL;\n'));
    await it.until('.headline', 'Offset = 9');
    assert.match(await it.text('#guide'), /^Offset of Ident y@14:40/);
    assert.match(it.page.url(), /topic=offsets/);

    await it.press('m');
    await it.press('i');
    writeFileSync(it.program, NEST.replace('k + n', 'k + m'));
    await it.until('#errors', 'identifier not declared');
    rmSync(it.program);
    await it.until('#live', 'cannot read');
    writeFileSync(it.program, NEST);
    await it.until('#instruction .headline', '3: JSR');
    assert.ok(await it.page.isHidden('#live'));
  }));

test('errors appear before there is any page', () =>
  watching('empty.mlx', '\0\0\0', [], async (it) => {
    await it.until('#live', 'error');
    writeFileSync(it.program, NEST);
    await it.until('#tree', 'Proc nest');
  }));

const KINDS = readFileSync(join(ROOT, 'web/test/kinds.ag'), 'utf8');
const LOOP = 'var a: int = 0;\nvar idle: int = -a;\nwhile a < 9 {\n  a = a + 1;\n}\n';

test('a folder shows every kind of attribute, and its edits', () => {
  const [language, rules] = [join(folder, 'tiny'), join(folder, 'tiny/kinds.ag')];
  cpSync(join(ROOT, 'examples/tiny'), language, { recursive: true });
  writeFileSync(rules, KINDS);
  return watching('loop.tiny', LOOP, ['--lang', language, '--lint'], async (it) => {
    assert.ok((await it.texts('#topics button')).includes('kinds'));
    await it.click('#errors button', 'never used');
    assert.equal(await it.text('.headline'), 'lint fails: `idle` is never used');
    await it.clickWord(1, 'a');
    assert.match(await it.text('#inspector'), /Uses = \[a, a, a, a\]/);
    await it.clickWord(2, 'a');
    assert.match(await it.text('#inspector'), /Built by a rule.*Sees\(a\) = true/);
    assert.match(await it.text('#tree .replaced'), /^Name a/);

    await it.clickWord(2, '-');
    await it.click('#inspector .name', 'core');
    await it.press('ArrowRight');
    await it.press('ArrowLeft');
    assert.ok((await it.count('#tree .built')) > 0);
    await it.press('ArrowLeft');
    assert.equal(await it.count('#tree .built'), 0);

    await it.clickWord(3, 'while');
    await it.click('#inspector .name', 'Live');
    assert.match(await it.text('#guide'), /Round 2 has changed nothing: this is the fixpoint/);
    assert.deepEqual(await it.texts('.rounds li'), [
      'start = {}',
      'round 1 = {a} changed',
      'round 2 = {a} the same',
    ]);
    await it.click('.rounds .name', 'start');
    assert.equal(await it.text('#tree .chip.current'), '↑Live {}');
    await it.click('.rounds .name', 'round 2');

    writeFileSync(rules, KINDS.replace('cond.Reads', 'cond.Raeds'));
    await it.until('#live', 'kinds.ag:17');
    writeFileSync(rules, KINDS.replace('&cond.Reads', '&BTreeSet::from([Symbol::new("z")])'));
    await it.until('.headline', 'Live = {a, z}');
  });
});
