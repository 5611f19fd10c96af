"""One module for each subcommand. It defines a click command of the same name."""
