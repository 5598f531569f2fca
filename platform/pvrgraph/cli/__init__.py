"""The `pvr` command: arguments and output only.

Each module of commands has a Typer `app`, and imports heavy modules inside its commands.
"""
