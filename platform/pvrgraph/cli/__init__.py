"""The `pvr` command: arguments and output only."""
