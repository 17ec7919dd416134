// How `minilax-ag` is started.

const os = require('node:os');
const vscode = require('vscode');

function command() {
  return vscode.workspace.getConfiguration('minilax-ag').get('path', 'minilax-ag');
}

// Windows looks for a command in the current folder first, so that must not be the workspace.
const cwd = os.homedir();

module.exports = { command, cwd };
