"""Where the `pvr` process starts. `python -m pvrgraph` is the same."""

import sys
from typing import Any

from .cli.main import main


def start() -> None:
    # The driver and Numba import these merely because they are installed, which costs a command up to half a second.
    modules: dict[str, Any] = sys.modules
    for name in ("pandas", "pyarrow", "scipy"):
        modules.setdefault(name, None)
    main()


if __name__ == "__main__":
    start()
