// The extension, with stand-ins for VS Code and its client. `MINILAX_AG` names the real command.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const Module = require('node:module');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');

const ROOT = path.join(__dirname, '../../..');
const TINY = path.join(ROOT, 'examples/tiny');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'minilax ag é'));
after(() => fs.rmSync(scratch, { recursive: true }));

const [handlers, clients, panels] = [{}, [], []];
const on = (name) => (handler) => ((handlers[name] = handler), { dispose() {} });
const settings = { path: process.env.MINILAX_AG ?? path.join(ROOT, 'target/debug/minilax-ag') };
const grammars = ['examples/tiny/language.ag', 'attrs/common/names.ag'];

const vscode = {
  ViewColumn: { Beside: -2 },
  commands: { registerCommand: (name, run) => on(name)(run), executeCommand() {} },
  window: {
    createOutputChannel: () => ({}),
    showErrorMessage: assert.fail,
    createWebviewPanel(type, title, { viewColumn }) {
      panels.push({ viewColumn, webview: {}, onDidDispose: on('dispose') });
      return panels.at(-1);
    },
  },
  workspace: {
    isTrusted: false,
    textDocuments: [],
    onDidOpenTextDocument: on('open'),
    getConfiguration: () => ({ get: (key, otherwise) => settings[key] ?? otherwise }),
    findFiles: async () => grammars.map((name) => ({ fsPath: path.join(ROOT, name) })),
    createFileSystemWatcher: () => ({
      onDidCreate: on('create'),
      onDidChange: on('change'),
      onDidDelete: on('delete'),
    }),
    onDidGrantWorkspaceTrust: on('trust'),
    onDidChangeWorkspaceFolders: on('folders'),
    onDidChangeConfiguration: on('settings'),
    onDidSaveTextDocument: on('save'),
  },
};

class LanguageClient {
  constructor(name, server, options) {
    clients.push(Object.assign(this, server, options));
  }
  start = async () => (this.isRunning = true);
  stop = async () => (this.isRunning = false);
}

const standIns = { vscode, 'vscode-languageclient/node': { LanguageClient } };
const load = Module._load;
Module._load = (name, ...rest) => standIns[name] ?? load(name, ...rest);
const { activate } = require('../src/extension');

async function explore(name, text) {
  const uri = { scheme: 'file', fsPath: path.join(scratch, name) };
  fs.writeFileSync(uri.fsPath, text);
  vscode.window.activeTextEditor = { document: { uri } };
  await handlers['minilax-ag.explore']();
  return { uri, ...panels.at(-1) };
}

test('without trust, neither the server nor the explorer gets a folder', async () => {
  settings.folders = [TINY];
  await activate({ subscriptions: [] });
  assert.equal(clients.length, 0);
  vscode.workspace.textDocuments.push({ languageId: 'ag' });
  await handlers.open({ languageId: 'ag' });
  assert.deepEqual(clients[0].args, ['lsp']);
  const { webview } = await explore('<first>.tiny', 'print 1;');
  assert.match(webview.html, /cannot tell the language of .*&lt;first>/);
});

test('with trust, the server starts again with the folders that are languages', async () => {
  settings.folders = [];
  vscode.workspace.isTrusted = true;
  await handlers.trust();
  await handlers.change();
  const running = clients.map((client) => client.isRunning);
  assert.deepEqual(running, [false, true]);
  assert.deepEqual(clients[1].args, ['lsp', '--lang', TINY]);
  assert.ok(clients[1].documentSelector.some((it) => it.pattern === '**/*.tiny'));
});

test('the explorer opens beside the program, and follows it when it is saved', async () => {
  const program = (name) => `PROGRAM p; DECLARE ${name}: INTEGER BEGIN WRITE (${name}) END.`;
  const { uri, viewColumn, webview } = await explore('a b.mlx', program('apples'));
  assert.equal(viewColumn, vscode.ViewColumn.Beside);
  assert.match(webview.html, /CodeSizeIn/);
  fs.writeFileSync(uri.fsPath, program('pears'));
  await handlers.save({ uri });
  assert.ok(webview.html.includes('pears') && !webview.html.includes('apples'));
});
