"""Run a template, and explain an empty answer that comes from a name the store does not have."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from ...core.errors import StoreError
from ...core.messages import Message, Phrase
from ..connection import Connection, Row
from ..schema import generation
from .name_checks import checked_values
from .templates import Template, template

T = TypeVar("T")

_PAUSES = (0, 0.05, 0.1, 0.2, 0.4)  # seconds before each try, so that a burst of changes can pass
_PAIRS_AT_ONCE = 10_000


def run_template(connection: Connection, query: Template, given: Mapping[str, Any]) -> list[Row]:
    values = query.bind(given)

    def run() -> list[Row]:
        return connection.read(query.body, **values)

    def answer() -> list[Row]:
        # A query of one dataset reads its id once, and the vertices outlive it (see `stages.clear_retired`).
        return run() if values.get("dataset") is not None else undisturbed(connection, run)

    rows = answer()
    if not rows:
        values = checked_values(connection, query, values)
        rows = answer()  # all names exist, perhaps only since a moment ago
    if rows and len(rows) == values.get("limit") and given.get("skip") is None:  # who pages knows there may be more
        logging.getLogger("pvrgraph").warning(f"Stopped at limit={len(rows)}; raise it to see if there are more rows.")
    return rows


def pair_labels(connection: Connection, dataset: str, pairs: list[tuple[str, str]], strict: bool) -> list[str | None]:
    batch = template("median_label_batch")

    def read() -> list[str | None]:
        found: dict[tuple[str, str], str] = {}
        for start in range(0, len(pairs), _PAIRS_AT_ONCE):
            rows = run_template(connection, batch, {"dataset": dataset, "pairs": pairs[start : start + _PAIRS_AT_ONCE]})
            found |= {(row["x"], row["y"]): row["label"] for row in rows}
        return [found.get(pair) for pair in pairs]

    labels = undisturbed(connection, read) if len(pairs) > _PAIRS_AT_ONCE else read()
    if not strict:
        return labels
    return [
        _single_label(connection, dataset, *pair) if label is None else label
        for pair, label in zip(pairs, labels, strict=True)
    ]


def _single_label(connection: Connection, dataset: str, x: str, y: str) -> str:
    """For a pair that had no row in its batch, the single look-up says why."""
    for row in run_template(connection, template("median_label"), {"dataset": dataset, "x": x, "y": y}):
        return row["label"]
    verify = Phrase(python="`store.verify()`", cli="`pvr verify`")
    raise StoreError(Message(f"the dataset {dataset!r} has no median for {x!r}, {y!r}; run ", verify))


def undisturbed(connection: Connection, read: Callable[[], T]) -> T:
    """Return `read()`, repeated if a dataset was swapped meanwhile: Neo4j has no snapshot reads."""
    for pause in _PAUSES:
        time.sleep(pause)
        before, answer, after = generation(connection), read(), generation(connection)
        if before == after:
            return answer
    raise StoreError(
        f"datasets were replaced, renamed or deleted during each of {len(_PAUSES)} tries of this query, so its answer "
        "could mix old and new ones. Ask again when the changes are over, or ask about one dataset"
    )
