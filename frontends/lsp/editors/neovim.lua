-- Add these lines to init.lua, for Neovim 0.7 or later. `hornbook` must be on the PATH.
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.rules",
  callback = function(event)
    vim.bo[event.buf].filetype = "hornbook"
    vim.bo[event.buf].commentstring = "# %s"
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
    local server = { name = "hornbook", cmd = { "hornbook", "lsp" }, root_dir = vim.fn.getcwd() }
    server.on_attach = function(_, buffer)
      vim.api.nvim_create_autocmd({ "BufWritePost", "InsertLeave", "CursorHold" }, {
        buffer = buffer,
        callback = function() vim.lsp.codelens.refresh() end,
      })
      vim.lsp.codelens.refresh()
    end
    server.handlers = {
      ["window/showMessage"] = function(_, shown) vim.lsp.util.open_floating_preview(vim.split(shown.message, "\n"), "text", {}) end,
    }
    if vim.lsp.start then
      vim.lsp.start(server, { bufnr = event.buf })
    else
      vim.g.hornbook_client = vim.g.hornbook_client or vim.lsp.start_client(server)
      vim.lsp.buf_attach_client(event.buf, vim.g.hornbook_client)
    end
  end,
})
