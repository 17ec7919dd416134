import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';

import { BINARY, ROOT, folder, visit } from './browser.js';

const NEST = readFileSync(join(ROOT, 'examples/minilax/nest.mlx'), 'utf8');

/** Runs `view --watch` on a program, and opens the page for `steps`. */
async function watching(name, text, flags, steps) {
  const [program, page] = [join(folder, name), join(folder, `${name} & co.html`)];
  writeFileSync(program, text);
  const watcher = spawn(BINARY, ['view', program, '--watch', '-o', page, ...flags]);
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
