-- Works on box.fgj through Neovim's own client, and writes what it sees to the file `seen`.

local seen = {}

local function await(condition)
  vim.wait(60000, condition, 10)
end

local function line(number)
  return vim.fn.getline(number)
end

local function put_cursor(number, text)
  vim.api.nvim_win_set_cursor(0, { number, line(number):find(text, 1, true) - 1 })
end

local function ask(method, params)
  local _, response = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000))
  return response.result
end

local function labels(items)
  return table.concat(vim.tbl_map(function(item) return item.label end, items), '|')
end

await(function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)[1]
table.insert(seen, 'error at ' .. line(found.lnum + 1):sub(found.col + 1, found.end_col))

vim.cmd('3s/itme/item/')
await(function() return #vim.diagnostic.get(0) == 0 end)
table.insert(seen, #vim.diagnostic.get(0) == 0 and 'no errors' or 'still an error')

put_cursor(2, 'wrap')
local hover = ask('hover', vim.lsp.util.make_position_params())
table.insert(seen, 'hover ' .. vim.split(hover.contents.value, '\n')[2])

put_cursor(2, 'Box')
vim.cmd('normal gd')
await(function() return vim.fn.line('.') == 1 end)
table.insert(seen, vim.fn.line('.') == 1 and 'definition at ' .. vim.fn.expand('<cword>') or 'no jump')

local second_line = { start = { line = 1, character = 0 }, ['end'] = { line = 2, character = 0 } }
local document = vim.lsp.util.make_text_document_params()
table.insert(seen, 'hints ' .. labels(ask('inlayHint', { textDocument = document, range = second_line })))

vim.fn.append(3, 'new Util().wrap(new Util()).item')
put_cursor(4, 'item')
table.insert(seen, 'completion ' .. labels(ask('completion', vim.lsp.util.make_position_params())))

vim.ui.select = function(items, _, choose) choose(items[1], 1) end
put_cursor(2, 'wrap')
local before = line(2)
vim.lsp.buf.code_action()
await(function() return line(2) ~= before end)
table.insert(seen, line(2))

-- The neighbour's error was published while it was closed, and must outlast its opening.
local box = vim.api.nvim_get_current_buf()
vim.cmd('hide edit c++/use.fgj')
ask('documentSymbol', { textDocument = vim.lsp.util.make_text_document_params() })
await(function() return #vim.diagnostic.get(0) > 0 end)
table.insert(seen, 'errors in the neighbour ' .. #vim.diagnostic.get(0))

put_cursor(1, 'wrpa')
vim.lsp.buf.code_action()
await(function() return line(1):find('wrap') ~= nil end)
put_cursor(1, 'this)')
table.insert(seen, 'signature ' .. ask('signatureHelp', vim.lsp.util.make_position_params()).signatures[1].label)

put_cursor(1, 'wrap')
vim.lsp.buf.rename('pack')
await(function() return line(1):find('pack') ~= nil end)
table.insert(seen, line(1))
table.insert(seen, vim.api.nvim_buf_get_lines(box, 1, 2, true)[1])

vim.fn.writefile(seen, 'seen')
