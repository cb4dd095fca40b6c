# Checks of the MCP conformance suite that goplex is expected to fail. One that passes fails the test.
server:
  - server-stateless:sep-2575-server-rejects-undeclared-capability # calls a fixture tool; no goplex tool needs a client capability
  - server-stateless:sep-2575-missing-capability-http-400 # the status of that same call
  - server-stateless:sep-2575-http-server-no-independent-requests-on-stream # calls a fixture tool that elicits input
  - server-stateless:sep-2575-server-no-log-without-loglevel # calls a fixture tool that logs
  - caching:sep-2549-prompts-list-caching-hints # goplex has no prompts
  - caching:sep-2549-resources-list-caching-hints # goplex has no resources
  - caching:sep-2549-resources-templates-list-caching-hints # goplex has no resource templates
