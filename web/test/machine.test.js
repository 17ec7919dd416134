import assert from 'node:assert/strict';

import { NEST, pageTest } from './browser.js';

const MACHINE = { hash: '#view=machine' };

/** For each arrow of a kind, the numbers of the cells that it leaves and enters. */
function arrows(page, kind) {
  return page.$$eval(`#stack .arrow.${kind} .shaft`, (shafts) => {
    const cellAt = (shaft, length) => {
      const { y } = shaft.getPointAtLength(length).matrixTransform(shaft.getScreenCTM());
      const holds = ({ top, bottom }) => top <= y && y < bottom;
      const rows = [...document.querySelectorAll('#stack .row')];
      return parseInt(
        rows.find((row) => holds(row.getBoundingClientRect())).children[1].textContent,
      );
    };
    return shafts.map((it) => `${cellAt(it, 0)}>${cellAt(it, it.getTotalLength())}`).sort();
  });
}

pageTest('in recursion the two links part ways', { ...NEST, ...MACHINE }, async (it) => {
  await it.press('i', 3);
  assert.deepEqual(await it.texts('#stack h3'), ['inner running', 'inner ', 'outer ', 'nest ']);
  assert.deepEqual(await arrows(it.page, 'static'), ['10>1', '15>10', '20>10']);
  assert.deepEqual(await arrows(it.page, 'dynamic'), ['11>1', '16>10', '21>15']);
  await it.press('s', 2);
  assert.equal(
    await it.text('.deed'),
    'It followed 1 static link and pushed the address of x in outer, which has offset 4.',
  );
  await it.press('r');
  assert.match(
    await it.text('.deed'),
    /followed its dynamic link back to the frame of inner, at 45/,
  );
  await it.press('Shift+I');
  assert.match(await it.text('#instruction .headline'), /^44: JSR/);
});

pageTest('the cells that MST pushes have names', { ...NEST, ...MACHINE }, async (it) => {
  await it.press('ArrowRight', 3);
  assert.equal(await it.text('.pending h3'), 'outer being prepared');
  assert.deepEqual(await it.texts('.pending .row > :nth-child(3)'), [
    'n',
    'return address',
    'dynamic link',
    'static link',
  ]);
});

const ROWS = `program p;
type Point = record x, y: integer end; Row = array [5..44] of Point;
var r: Row;
procedure Put(var k: integer); begin read(k); write(2 * k) end;
begin Put(r[17].y) end.`;

pageTest(
  'a VAR parameter points into an array that opens',
  { source: ROWS, input: '21', ...MACHINE },
  async (it) => {
    await it.press('r');
    await it.press('ArrowLeft');
    assert.equal(await it.text('#output'), '42\n');
    assert.match(await it.text('.row.reference'), /VAR k@29 r\[17\]\.y in p/);
    for (const name of ['r[5..44]', 'r[15..24]', 'r[17]']) await it.click('#stack .opener', name);
    assert.match(await it.text('#stack'), /29r\[17\]\.y21/);
    assert.deepEqual(await arrows(it.page, 'address'), ['84>29']);
    await it.press('ArrowLeft');
    assert.equal(await it.text('#output'), '');
    assert.match(await it.text('#stack'), /operand42/);
  },
);

const DEEP = 'PROGRAM p; DECLARE PROCEDURE q; DECLARE n: INTEGER BEGIN q END BEGIN q END.';

pageTest(
  'a cut recording says so, and a deep stack is folded',
  { source: DEEP, ...MACHINE },
  async (it) => {
    await it.press('End');
    assert.match(await it.text('#instruction'), /recording was cut after 20000 steps/);
    assert.match(await it.text('#stack'), /⋮ \d+ more frames/);
  },
);
