"""Arguments that several commands share."""

from __future__ import annotations

from typing import Annotated

import typer

Dataset = Annotated[str, typer.Argument(help="A dataset, as `pvr list` names it.", show_default=False)]
AnyDataset = Annotated[str | None, typer.Argument(help="A dataset.", show_default="all")]
Collection = Annotated[str | None, typer.Option(help="Only the datasets of this collection.")]
