-- Plays a user in the open buffer, and prints what Neovim was shown as JSON.
local function play()
  local function problems()
    return vim.diagnostic.get(0)
  end
  assert(vim.wait(20000, function()
    return #problems() > 0 and problems()[1].code == "refuted"
  end), "no diagnostic came")
  local problem = problems()[1]

  local at = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 1, character = 7 } }
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/hover", at, 20000))

  vim.api.nvim_buf_set_text(0, 4, 12, 4, 14, { "10" })
  local mended = vim.wait(20000, function()
    return #problems() == 0
  end)
  return {
    code = problem.code,
    line = problem.lnum,
    message = problem.message,
    hover = answer.result.contents.value,
    mended = mended,
  }
end

local ok, seen = pcall(play)
if ok then
  io.stdout:write(vim.json.encode(seen))
  vim.cmd("qa!")
else
  io.stderr:write(tostring(seen))
  vim.cmd("cquit 1")
end
