// Shows the page of `minilax-ag view` beside a program, and renews it when a file is saved.

const { execFile } = require('node:child_process');
const path = require('node:path');
const vscode = require('vscode');
const { command, cwd } = require('./command');
const { folderOf } = require('./folders');

/** @typedef {import('./folders').Folder} Folder */

/** @type {Map<string, vscode.WebviewPanel>} */
const panels = new Map();

/**
 * @param {vscode.TextDocument} program
 * @param {() => Folder[]} folders
 */
async function explore(program, folders) {
  if (program.isDirty) await program.save();
  const file = program.uri.fsPath;
  const open = panels.get(file);
  if (open) return open.reveal(undefined, true);

  const panel = vscode.window.createWebviewPanel(
    'minilax-ag.explorer',
    `Explorer: ${path.basename(file)}`,
    { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
    { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true },
  );
  panels.set(file, panel);
  panel.webview.html = notice('Evaluating…');

  let attempt = new AbortController();
  async function renew() {
    attempt.abort();
    const { signal } = (attempt = new AbortController());
    const html = await page(file, folderOf(file, folders()), signal);
    if (!signal.aborted) panel.webview.html = html;
  }
  const saves = vscode.workspace.onDidSaveTextDocument(({ uri }) => {
    const isRule = path.dirname(uri.fsPath) === folderOf(file, folders())?.path;
    return uri.fsPath === file || isRule ? renew() : undefined;
  });
  panel.onDidDispose(() => {
    attempt.abort();
    saves.dispose();
    panels.delete(file);
  });
  await renew();
}

/**
 * A program with errors has a page too. If there is none, the messages are shown.
 * @param {string} file
 * @param {Folder | undefined} folder
 * @param {AbortSignal} signal
 * @returns {Promise<string>}
 */
function page(file, folder, signal) {
  const args = ['view', file, '-o', '-', ...(folder ? ['--lang', folder.path] : [])];
  return new Promise((resolve) => {
    execFile(command(), args, { cwd, signal, maxBuffer: Infinity }, (error, html, messages) =>
      resolve(html || notice(messages || `${error?.message}`)),
    );
  });
}

/** @param {string} text */
function notice(text) {
  const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'">`;
  const escaped = text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<!doctype html>${policy}<pre>${escaped}</pre>`;
}

module.exports = { explore };
