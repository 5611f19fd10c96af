"""Staff tools: the command line, the sandbox, class runs and audits."""
