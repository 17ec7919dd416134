// Finds the language folders. Building one runs its Rust, so none is found without trust.

const fs = require('node:fs/promises');
const path = require('node:path');
const vscode = require('vscode');

/** @typedef {{path: string, extensions: string[]}} Folder */

const COMMENTS = /\/\/.*|\/\*[^]*?\*\//g;
const LANGUAGE = /^\s*language\s+([A-Z]\w*)\s*\{([^}]*)/m;

/** @returns {Promise<Folder[]>} */
async function findFolders() {
  if (!vscode.workspace.isTrusted) return [];
  const root = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? '';
  /** @type {string[]} */
  const named = vscode.workspace.getConfiguration('minilax-ag').get('folders', []);
  const files = await vscode.workspace.findFiles('**/*.ag', '**/{node_modules,target}/**');
  const places = new Set([
    ...named.map((folder) => path.resolve(root, folder)),
    ...files.map((file) => path.dirname(file.fsPath)).sort(),
  ]);
  const folders = await Promise.all([...places].map(readFolder));
  return folders.flat();
}

/**
 * @param {string} folder
 * @returns {Promise<Folder[]>} nothing, unless one of its files declares a language
 */
async function readFolder(folder) {
  const names = await fs.readdir(folder).catch(() => []);
  for (const name of names.filter((it) => it.endsWith('.ag'))) {
    const text = await fs.readFile(path.join(folder, name), 'utf8').catch(() => '');
    const [, language, settings] = LANGUAGE.exec(text.replace(COMMENTS, '')) ?? [];
    if (language) {
      const extensions = /\bextensions\b([^;]*)/.exec(settings)?.[1] ?? language;
      return [{ path: folder, extensions: extensions.toLowerCase().match(/[\w+-]+/g) ?? [] }];
    }
  }
  return [];
}

/**
 * The folder of a program's language. Where several share an extension, one that holds it wins.
 * @param {string} file
 * @param {Folder[]} folders
 */
function folderOf(file, folders) {
  const extension = path.extname(file).slice(1).toLowerCase();
  const fitting = folders.filter((folder) => folder.extensions.includes(extension));
  return fitting.find((folder) => file.startsWith(folder.path + path.sep)) ?? fitting[0];
}

module.exports = { findFolders, folderOf };
