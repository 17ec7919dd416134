// The TextMate grammar, run by the engine that VS Code uses.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { before, test } = require('node:test');
const oniguruma = require('vscode-oniguruma');
const textmate = require('vscode-textmate');

const ROOT = path.join(__dirname, '../../..');

let grammar;

before(async () => {
  await oniguruma.loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => require('../syntaxes/ag.tmLanguage.json'),
  });
  grammar = await registry.loadGrammar('source.ag');
});

/** The pieces with their innermost scopes. Whatever the text opens, it must close. */
function pieces(text, name = text) {
  let state = textmate.INITIAL;
  const all = text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map((it) => [line.slice(it.startIndex, it.endIndex), it.scopes.at(-1)]);
  });
  assert.equal(state.depth, 1, `something is left open in ${name}`);
  return all;
}

/** `expected` has, for the start of a scope, all the pieces that have it. */
function check(text, expected) {
  for (const [scope, words] of Object.entries(expected)) {
    const found = pieces(text).filter((piece) => piece[1].startsWith(scope));
    assert.equal(found.map((piece) => piece[0]).join(' '), words, `${scope} in ${text}`);
  }
}

test('declarations', () => {
  check('import names; use std::rc::Rc; sort E { Pair { on: [E], n: u8 } } role R; E is R;', {
    'keyword.other': 'import use is',
    storage: 'sort role',
    'entity.name.type': 'Rc E Pair E R E R',
  });
  check(
    '/// Why.\nsyn Live(n: [u8; 2]): bool on Stat circular false;\ncollect Uses: Use on Decl;',
    {
      'comment.line.documentation': '/// Why.',
      'entity.other.attribute-name': 'Live Uses',
      'keyword.other': 'on circular on',
    },
  );
  check('thread Size: u32 on S; inh Env: Env on S; topic names: Env, Size;', {
    storage: 'thread inh topic',
    'entity.other.attribute-name': 'Size Env Env Size',
  });
});

test('rules', () => {
  check('For { let n: u8 = 1; tree core: S = Skip; this.Uses += constituents(V.Size shield P); }', {
    storage: 'let tree',
    'keyword.other': 'constituents shield',
    'entity.other.attribute-name': 'Uses Size',
    'variable.language': 'this',
  });
  check('V { warn a else "{this.Type} {{", label a "b";\n lint c else "d", help "e"; }', {
    'keyword.control': 'warn else lint else',
    'keyword.other': 'label help',
    'entity.other.attribute-name': 'Type',
    'constant.character.escape': '{{',
  });
});

test('a field may have the name of a keyword', () => {
  check('A { lint.X = tree.Y + sort.Z + help + this.warn + left; }', {
    'keyword.control': '',
    'keyword.other': '',
    storage: '',
  });
});

test('a language', () => {
  check(
    'language T { grammar "t.pest"; code P.Code; }\ne, f\n  => B { left } by "+" < N by prefix m at n;',
    {
      'keyword.other': 'grammar code by by prefix at',
    },
  );
  check('messages { mistake "{" ~ name as text, error "}"; }', {
    'keyword.other': 'mistake as error',
  });
});

test("Rust's comments and literals hide their brackets", () => {
  check(`A { /* a /* } */ { */ this.X = ('}', r#"}"{"#, "\\"{", '\\'', &'static x); }`, {
    'string.quoted.single': `'}' '\\''`,
    'storage.modifier': "'static",
  });
});

test('every grammar of the project ends with nothing open', () => {
  const files = ['attrs', 'examples'].flatMap((folder) => {
    const names = fs.readdirSync(path.join(ROOT, folder), { recursive: true });
    return names
      .filter((name) => name.endsWith('.ag'))
      .map((name) => path.join(ROOT, folder, name));
  });
  assert.ok(files.length > 30);
  for (const file of files) pieces(fs.readFileSync(file, 'utf8'), file);
});

test("the notation's keywords are all known", () => {
  const notation = fs.readFileSync(path.join(ROOT, 'src/spec/ag.pest'), 'utf8');
  const keywords = [...notation.matchAll(/^[A-Z]+ *= @\{ "(\w+)"/gm)].map((match) => match[1]);
  const patterns = JSON.stringify(require('../syntaxes/ag.tmLanguage.json'));
  assert.ok(keywords.includes('circular'));
  for (const word of keywords) assert.match(patterns, new RegExp(`[(|b]${word}[)|\\\\]`));
});
