"""Lines without the comments of NEXUS and MEGA, which stand in square brackets, nest, and run over lines."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ...text.source import Source

_BRACKET = re.compile(r"[\[\]]")
_BRACKET_OR_QUOTE = re.compile(r"(?<!\w)'(?:[^']|'')*+'|[\[\]]")


def uncommented_lines(source: Source, has_quotes: bool) -> Iterator[tuple[int, str]]:
    """Yield each line that has more than comments. With `has_quotes`, a bracket within 'quotes' is text."""
    depth, opened_at = 0, 0
    for line, text in source.lines():
        kept, start, at = [], 0, 0
        while found := (_BRACKET_OR_QUOTE if has_quotes and not depth else _BRACKET).search(text, at):
            at = found.end()
            if found[0] == "[":
                if not depth:
                    kept.append(text[start : found.start()])
                    opened_at = line
                depth += 1
            elif found[0] == "]" and depth:
                depth, start = depth - 1, at
        if text := " ".join(kept if depth else [*kept, text[start:]]).strip():
            yield line, text
    if depth:
        raise source.error("a comment opens with [ and is never closed", opened_at)
