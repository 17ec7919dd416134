-- Uses the server from Neovim, set up as the docs say. `minilax-ag` must be on the PATH:
--   nvim --headless --clean -c 'luafile editors/neovim/test.lua'

local here = debug.getinfo(1, 'S').source:match('@(.*)/')
local folder = vim.fn.tempname() .. ' café'
local PATIENCE = 60000

local function same(found, expected)
  assert(vim.deep_equal(found, expected), vim.inspect(found) .. ' is not ' .. vim.inspect(expected))
end

local function wait_for(what, condition)
  assert(vim.wait(PATIENCE, condition, 10), 'no ' .. what .. ': ' .. vim.inspect(vim.diagnostic.get()))
end

local function errors(count)
  wait_for(count .. ' errors', function() return #vim.diagnostic.get(0) == count end)
  return vim.diagnostic.get(0)
end

local function write(name, lines)
  vim.fn.writefile(lines, folder .. '/' .. name)
end

local function edit(name)
  vim.cmd('edit ' .. vim.fn.fnameescape(folder .. '/' .. name))
end

-- Puts the cursor on the first match in a line.
local function go(line, pattern)
  vim.api.nvim_win_set_cursor(0, { line, vim.fn.getline(line):find(pattern) - 1 })
end

local function ask(method, params)
  local _, answer = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, PATIENCE))
  return assert(answer.result, vim.inspect(answer))
end

local function program()
  write('a b.mlx', {
    '\239\187\191PROGRAM p; DECLARE (* 😀 *) sum: INTEGER\r',
    'BEGIN (* 😀é *) sum := sun + 1\r',
    'END.\r',
  })
  edit('a b.mlx')
  local error = errors(1)[1]
  same(vim.fn.getline(error.lnum + 1):sub(error.col + 1, error.end_col), 'sun')
  assert(error.message:find('did you mean `sum`', 1, true), error.message)
  vim.api.nvim_buf_set_text(0, 1, error.col, 1, error.end_col, { 'sum' })
  errors(0)

  go(2, 'sum')
  assert(ask('hover', vim.lsp.util.make_position_params()).contents.value:find('`Type` = `INTEGER`'))
  vim.lsp.buf.definition()
  wait_for('jump', function() return vim.fn.line('.') == 1 end)
  same(vim.fn.getline('.'):sub(vim.fn.col('.')), 'sum: INTEGER')
  vim.lsp.buf.rename('total')
  wait_for('rename', function() return vim.fn.getline(1):find('total') ~= nil end)
  same(vim.fn.getline(2), 'BEGIN (* 😀é *) total := total + 1')
end

local function grammar()
  write('value.ag', { 'syn Value: i64 on Expr;', 'Neg { this.Value = -it.Value; }' })
  write('tree.ag', { 'sort Expr { One  Neg { it: Expr } }' })
  edit('tree.ag')
  same(errors(1)[1].message:match('[^\n]*'), '`One` has no equation for `this.Value`')
  go(1, 'One')
  local params = vim.lsp.util.make_range_params()
  params.context = { diagnostics = {} }
  vim.lsp.util.apply_workspace_edit(ask('codeAction', params)[1].edit, 'utf-16')
  errors(0)

  edit('value.ag')
  same(vim.fn.getline(4), 'One { this.Value = todo!(); }')
  go(2, 'Value;')
  same(ask('completion', vim.lsp.util.make_position_params())[1].label, 'Value')
end

local docs = table.concat(vim.fn.readfile(here .. '/../../docs/editors.md'), '\n')
loadstring(docs:match('```lua\n(.-)```'))()
vim.fn.mkdir(folder)
local passed, failed = 0, 0
for _, test in ipairs({ program, grammar }) do
  local ok, why = xpcall(test, debug.traceback)
  if ok then passed = passed + 1 else failed = failed + 1; io.stderr:write(why, '\n') end
end
io.stdout:write(('neovim: %d passed, %d failed\n'):format(passed, failed))
vim.cmd(failed == 0 and 'quitall!' or 'cquit')
