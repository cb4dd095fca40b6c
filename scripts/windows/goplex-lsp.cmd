@"%~dp0goplex.cmd" lsp %*
