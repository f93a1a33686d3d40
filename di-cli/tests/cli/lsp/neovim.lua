-- Runs after the manual's lines, in the office. Each step prints what Neovim has made of the server's answer.
local function wait(what, is_done)
  assert(vim.wait(600000, is_done, 20), 'timed out: ' .. what)
end

local function go_to(text)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search([[\V]] .. text, 'ce') > 0, 'no ' .. text)
end

local function has(text)
  return function() return vim.fn.search([[\V]] .. text, 'nwc') > 0 end
end

local function say(...)
  io.stdout:write(table.concat({ ... }, ' '), '\n')
end

local function edit(file)
  vim.cmd.edit(file)
  wait('the server', function() return #vim.lsp.get_clients({ bufnr = 0, name = 'di' }) > 0 end)
end

vim.ui.select = function(choices, _, choose) choose(choices[1], 1) end
vim.o.swapfile = false

edit('config/parts/office.yaml')
vim.cmd([[%s/%queue%/🦀 %queu%/]])
wait('a diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)[1]
say(found.code, vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col))

go_to('%queu')
vim.lsp.buf.code_action({ apply = true })
wait('the fix', has('🦀 %queue%'))
wait('no diagnostic', function() return #vim.diagnostic.get(0) == 0 end)
say(vim.trim(vim.fn.getline('.')))

go_to("$store: '@m")
local answers = vim.lsp.buf_request_sync(0, 'textDocument/completion', vim.lsp.util.make_position_params(0, 'utf-16'), 60000)
say(select(2, next(answers)).result.items[1].label)

vim.lsp.buf.rename('in_memory')
wait('the rename', has('@in_memory'))
go_to('$copies')
vim.lsp.buf.definition()
wait('the jump', function() return vim.bo.filetype == 'rust' end)
say(vim.fn.expand('%:t'), vim.fn.expand('<cword>'))

edit('src/office.rs')
go_to('service = "pri')
local window
vim.lsp.buf.hover()
wait('the hover', function()
  window = vim.b.lsp_floating_preview
  return window ~= nil
end)
say(table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false), '\n'):match('Prints on paper.'))

edit('config/packages/office.xml')
go_to('type="service" id="in_memory"')
say(vim.trim(vim.fn.getline('.')))
