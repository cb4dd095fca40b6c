@"%~dp0goplex.cmd" mcp %*
