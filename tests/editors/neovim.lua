-- Works through notes.md as a user would. An error ends Neovim with status 1.

local function messages()
  return vim.inspect(vim.diagnostic.get(0))
end

--- The text under each diagnostic, in order.
local function underlined()
  local found = vim.diagnostic.get(0)
  table.sort(found, function(a, b)
    return a.lnum < b.lnum or (a.lnum == b.lnum and a.col < b.col)
  end)
  return vim.tbl_map(function(it)
    return vim.fn.getline(it.lnum + 1):sub(it.col + 1, it.end_col)
  end, found)
end

local function await(what, condition)
  assert(vim.wait(60000, condition, 10), "waited in vain for " .. what .. "\n" .. messages())
end

local function await_underlined(...)
  local expected = { ... }
  await(vim.inspect(expected), function()
    return vim.deep_equal(underlined(), expected)
  end)
end

local function go_to(word)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(word, "c") > 0, "no " .. word)
end

--- Opens the menu of actions on a word, and picks the one whose title holds `wanted`.
local function act(word, wanted)
  go_to(word)
  local titles, picked = {}, false
  vim.ui.select = function(items, options, choose)
    titles = vim.tbl_map(options.format_item, items)
    for index, title in ipairs(titles) do
      if title:find(wanted, 1, true) then
        picked = true
        return choose(items[index], index)
      end
    end
  end
  vim.lsp.buf.code_action()
  await("the menu", function()
    return #titles > 0
  end)
  assert(picked, wanted .. " is not among " .. vim.inspect(titles))
end

local function hover(word)
  go_to(word)
  vim.lsp.buf.hover()
  await("the hover", function()
    return #vim.api.nvim_list_wins() > 1
  end)
  local window = vim.api.nvim_list_wins()[2]
  local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
  vim.api.nvim_win_close(window, true)
  return table.concat(lines, "\n")
end

local function session()
  vim.cmd("edit notes.md")
  await_underlined("teh", "recieve")

  local shown = hover("recieve")
  assert(shown:find("receive.*%d.*█"), shown)

  act("teh", "with “the”")
  await_underlined("recieve")
  act("recieve", "to the project")
  await_underlined()

  vim.cmd("normal! Go")
  vim.cmd("normal! oIt is a seperate file.")
  await_underlined("seperate")
  act("seperate", "Ignore here")
  await_underlined()
  vim.cmd("write")
end

local ok, failure = xpcall(session, debug.traceback)
if not ok then
  io.stderr:write(failure, "\n")
end
vim.cmd(ok and "qall!" or "cquit")
