"""`python -m pvrgraph` is `pvr`."""

from .cli.main import main

if __name__ == "__main__":
    main()
