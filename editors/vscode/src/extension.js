// Starts `minilax-ag lsp`, and starts it again when the language folders or the settings change.

const vscode = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');
const { command, cwd } = require('./command');
const { explore } = require('./explorer');
const { findFolders } = require('./folders');

const LANGUAGES = ['ag', 'minilax', 'pascal', 'winzig'];

/** @type {LanguageClient | undefined} */
let client;
/** @type {import('./folders').Folder[]} */
let folders = [];
/** One start follows another, so that there are never two servers. */
let starts = Promise.resolve();

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  const { commands, workspace } = vscode;
  const output = vscode.window.createOutputChannel('minilax-ag');
  /** @param {boolean} always or only if there is something new to serve */
  const restart = (always) => (starts = starts.then(() => start(always, output)).catch(complain));
  const grammars = workspace.createFileSystemWatcher('**/*.ag');
  context.subscriptions.push(
    output,
    grammars,
    grammars.onDidCreate(() => restart(false)),
    grammars.onDidChange(() => restart(false)),
    grammars.onDidDelete(() => restart(false)),
    workspace.onDidOpenTextDocument((it) => !client && isServed(it) && restart(false)),
    workspace.onDidGrantWorkspaceTrust(() => restart(false)),
    workspace.onDidChangeWorkspaceFolders(() => restart(false)),
    workspace.onDidChangeConfiguration(
      (it) => it.affectsConfiguration('minilax-ag') && restart(true),
    ),
    commands.registerCommand('minilax-ag.restart', () => restart(true)),
    commands.registerCommand('minilax-ag.explore', exploreActive),
  );
  return restart(false);
}

/** @param {vscode.TextDocument} document */
function isServed(document) {
  return LANGUAGES.includes(document.languageId);
}

async function exploreActive() {
  const program = vscode.window.activeTextEditor?.document;
  if (program?.uri.scheme === 'file') await explore(program, () => folders);
  else vscode.window.showErrorMessage('The explorer needs a program that is saved in a file.');
}

/**
 * @param {boolean} always
 * @param {vscode.OutputChannel} outputChannel
 */
async function start(always, outputChannel) {
  const found = await findFolders();
  const isFirst = !client && vscode.workspace.textDocuments.some(isServed);
  if (!always && !isFirst && JSON.stringify(found) === JSON.stringify(folders)) return;
  await deactivate();
  folders = found;
  const extensions = folders.flatMap((folder) => folder.extensions.map((it) => `.${it}`));
  vscode.commands.executeCommand('setContext', 'minilax-ag.extensions', extensions);

  const args = ['lsp', ...folders.flatMap((folder) => ['--lang', folder.path])];
  const documentSelector = [
    ...['file', 'untitled'].flatMap((scheme) =>
      LANGUAGES.map((language) => ({ scheme, language })),
    ),
    ...['.pest', ...extensions].map((end) => ({ scheme: 'file', pattern: `**/*${end}` })),
  ];
  const initializationOptions = {
    lint: vscode.workspace.getConfiguration('minilax-ag').get('lint'),
  };
  client = new LanguageClient(
    'minilax-ag',
    { command: command(), args, options: { cwd } },
    { documentSelector, initializationOptions, outputChannel },
  );
  await client.start();
}

/** @param {unknown} error */
function complain(error) {
  const advice = 'Install it, or give its path in the setting minilax-ag.path.';
  vscode.window.showErrorMessage(`${command()} did not start (${error}). ${advice}`);
}

async function deactivate() {
  // A client that has failed to start cannot be stopped.
  await client?.stop().catch(() => {});
  client = undefined;
}

module.exports = { activate, deactivate };
