"""Hashes that identify a map, a graph and a set of elements. Stored data holds them, so they never change."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence

import numpy as np

from .names import distinct_texts
from .symmetric_map import SymmetricMap


def checksum(m: SymmetricMap) -> str:
    """Return a SHA-256 of the map as text, whatever its order, its default label and the form it is held in.

    Hashed are the sorted elements and labels as JSON, then three little-endian 32-bit ranks (element, later element,
    label) for each pair, in order, that lacks the commonest label.
    """
    elements, pairs = m.element_table, m.codes.pairs(m.commonest_code)
    if (m.ranks[1:] < m.ranks[:-1]).any():
        elements = tuple(map(elements.__getitem__, np.argsort(m.ranks).tolist()))
        pairs = m.codes.pairs_by_rank(m.ranks, m.commonest_code)
    names = [distinct_texts(elements, "elements"), distinct_texts(m.labels, "labels")]
    label_rank = np.zeros(len(m.code_counts), np.uint32)
    label_rank[m.used_codes] = np.arange(len(m.used_codes))
    digest = hashlib.sha256(json.dumps(names).encode())
    for u, v, codes in pairs:
        rows = np.empty((len(u), 3), "<u4")
        rows[:, 0], rows[:, 1], rows[:, 2] = u, v, label_rank[codes]
        digest.update(rows.tobytes())
    return digest.hexdigest()


def graph_checksum(tails: np.ndarray, heads: np.ndarray, labels: Sequence[str | None]) -> str:
    """Return 128 bits of a SHA-256 of a numbered graph: its sorted arcs, and the label of each inner vertex."""
    arcs = sorted(zip(tails.tolist(), heads.tolist(), strict=True))
    return hashlib.sha256(json.dumps([arcs, labels]).encode()).hexdigest()[:32]


def name_sums(names: Sequence[str], first: np.ndarray, last: np.ndarray) -> np.ndarray:
    """Return a 128-bit hash of the set `names[first..last]` for each run, in O(names + runs).

    It is the sum of the names' hashes, in two halves of 64 bits, so the order of the names does not matter.
    """
    digests = bytearray(16)
    for name in names:
        digests += hashlib.blake2b(name.encode(), digest_size=16).digest()
    sums = np.frombuffer(digests, "<u8").reshape(-1, 2).cumsum(axis=0)
    return sums[last + 1] - sums[first]


def fingerprints(sums: np.ndarray) -> list[str]:
    """Return some of `name_sums` as text."""
    text = sums.astype(">u8").tobytes().hex()
    return [text[start : start + 32] for start in range(0, len(text), 32)]
