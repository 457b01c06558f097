-- Add these lines to init.lua, for Neovim 0.7 or later. `hornbook` must be on the PATH.
local hornbook = { name = "hornbook", cmd = { "hornbook", "lsp" }, root_dir = vim.fn.getcwd() }
hornbook.handlers = {
  ["window/showMessage"] = function(_, shown) vim.lsp.util.open_floating_preview(vim.split(shown.message, "\n"), "text", {}) end,
}
hornbook.on_attach = function(_, buffer)
  if vim.bo[buffer].filetype ~= "hornbook" then return end
  if vim.lsp.codelens.enable then return vim.lsp.codelens.enable(true, { bufnr = buffer }) end
  vim.api.nvim_create_autocmd({ "BufWritePost", "BufEnter", "InsertLeave", "CursorHold" }, {
    buffer = buffer,
    callback = function() vim.lsp.codelens.refresh() end,
  })
  vim.lsp.codelens.refresh()
end

-- The server must see unsaved tables and catalogues too, as a rename edits them.
local function attach_tables()
  for _, buffer in ipairs(vim.g.hornbook_client and vim.api.nvim_list_bufs() or {}) do
    local ending = vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ":e"):lower()
    if vim.api.nvim_buf_is_loaded(buffer) and (ending == "csv" or ending == "tsv" or ending == "messages") then
      vim.lsp.buf_attach_client(buffer, vim.g.hornbook_client)
    end
  end
end
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = { "*.csv", "*.tsv", "*.messages" }, callback = attach_tables })

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.rules",
  callback = function(event)
    local path = vim.api.nvim_buf_get_name(event.buf)
    if path:find("/udev/") or path:find("/rules%.d/") then return end -- Those are udev's and polkit's.
    vim.bo[event.buf].filetype = "hornbook"
    vim.bo[event.buf].commentstring = "# %s"
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
    if vim.lsp.start then
      vim.g.hornbook_client = vim.lsp.start(hornbook, { bufnr = event.buf })
    else
      vim.g.hornbook_client = vim.g.hornbook_client or vim.lsp.start_client(hornbook)
      vim.lsp.buf_attach_client(event.buf, vim.g.hornbook_client)
    end
    attach_tables()
  end,
})
