-- Run by test_editors.py, after frontends/lsp/editors/neovim.lua. It edits main.rules as a user would, and saves.
local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), "waited in vain for " .. what)
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function session()
  vim.cmd("edit main.rules")
  local main = vim.api.nvim_get_current_buf()
  wait_for("the error", function() return #errors() == 1 end)
  assert(errors()[1].col == #'if "🙂" and adult ', "the error is marked at byte " .. errors()[1].col)
  vim.cmd("%s/thne/then/")
  wait_for("the error to go", function() return #errors() == 0 end)

  vim.cmd("edit t.csv")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { "age,adult,then fare", "-,yes,2" })
  vim.cmd("buffer " .. main)

  vim.fn.search("adult")
  vim.lsp.buf.definition()
  wait_for("the definition", function() return vim.fn.expand("%:t") == "terms.rules" end)
  assert(vim.fn.expand("<cword>") == "adult")

  vim.lsp.buf.rename("of_age")
  wait_for("the new name", function() return table.concat(vim.api.nvim_buf_get_lines(main, 0, -1, true)):find("of_age") ~= nil end)

  vim.cmd("buffer " .. main)
  local format = vim.lsp.buf.format or function() vim.lsp.buf.formatting_sync(nil, 60000) end
  format({ timeout_ms = 60000 })
  vim.cmd("wall")
end

local is_done, failure = pcall(session)
if not is_done then io.stderr:write(failure, "\n") end
vim.cmd(is_done and "quitall!" or "cquit")
