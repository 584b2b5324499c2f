-- Types "too" before "will" in the open file, applies "Fix all" if it is offered, and saves.

local function session()
  local function await(what, condition)
    assert(vim.wait(60000, condition, 10), "waited in vain for " .. what)
  end
  await("a diagnostic", function()
    return #vim.diagnostic.get(0) > 0
  end)
  assert(vim.fn.search("will", "cw") > 0)
  vim.cmd("normal! itoo ")

  local params = vim.lsp.util.make_range_params(0, "utf-16")
  params.context = { only = { "source.fixAll" }, diagnostics = {} }
  for id, answer in pairs(assert(vim.lsp.buf_request_sync(0, "textDocument/codeAction", params, 60000))) do
    assert(not answer.error, vim.inspect(answer.error))
    for _, action in ipairs(answer.result) do
      vim.lsp.util.apply_workspace_edit(action.edit, vim.lsp.get_client_by_id(id).offset_encoding)
    end
  end
  vim.cmd("write")
end

local ok, failure = xpcall(session, debug.traceback)
if not ok then
  io.stderr:write(failure, "\n")
end
vim.cmd(ok and "qall!" or "cquit")
