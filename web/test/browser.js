// Writes a page with the binary that MINILAX_AG names, and opens it in headless Chromium.

import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';

import { chromium } from 'playwright-core';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BINARY = process.env.MINILAX_AG ?? join(ROOT, 'target/debug/minilax-ag');
export const folder = mkdtempSync(join(tmpdir(), 'explorer-'));

export const NEST = { example: 'minilax/nest.mlx' };
export const PHONE = { width: 390, height: 800 };

let browser;

before(async () => {
  browser = await chromium.launch({
    executablePath:
      process.env.CHROMIUM ?? execFileSync('sh', ['-c', 'command -v chromium']).toString().trim(),
    args: ['--disable-background-networking', '--disable-component-update', '--disable-quic'],
  });
});

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** A test of the page for an `example` or a `source`. */
export function pageTest(name, { example, source, input = '', ...setting }, steps) {
  test(name, async () => {
    const [file, inputFile] = [join(folder, `${name}.html`), join(folder, 'input')];
    writeFileSync(inputFile, input);
    const program = example ? join(ROOT, 'examples', example) : '-';
    const view = ['view', program, '-o', file, '--input', inputFile];
    const { status, stderr } = spawnSync(BINARY, view, { input: source ?? '' });
    assert.ok(status === 0 || status === 1, String(stderr));
    await visit(file, setting, steps);
  });
}

/** Opens a page for `steps`. It fails on any console error, or request for another file. */
export async function visit(file, { hash = '', viewport = { width: 1280, height: 720 } }, steps) {
  const page = await browser.newPage({ viewport, reducedMotion: 'reduce' });
  const [url, complaints] = [pathToFileURL(file).href, []];
  page.setDefaultTimeout(30_000);
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on(
    'request',
    (it) =>
      decodeURIComponent(it.url()).startsWith(decodeURIComponent(url)) || complaints.push(it.url()),
  );
  await page.goto(url + hash);
  const texts = (selector) => page.locator(selector).allTextContents();
  await steps({
    page,
    texts,
    text: async (selector) => (await texts(selector)).join(''),
    count: (selector) => page.locator(selector).count(),
    press: async (key, times = 1) => {
      for (let done = 0; done < times; done++) await page.keyboard.press(key);
    },
    click: (selector, hasText) => page.locator(selector, { hasText }).first().click(),
    clickWord: (line, word) =>
      page
        .locator('#source .line')
        .nth(line - 1)
        .getByText(word, { exact: true })
        .first()
        .click(),
  });
  await page.close();
  assert.deepEqual(complaints, []);
}
