"""Positions in the plane whose distances are near those in a graph, by stress majorization from a fixed start."""

from __future__ import annotations

import numpy as np

_POWER_STEPS, _STRESS_STEPS, _CLEARING_STEPS = 20, 80, 25
_GOLDEN_ANGLE = 2.399963


def stress_positions(linked: np.ndarray) -> np.ndarray:
    """Return a point for each vertex, in units of about one line. The longest extent runs from top to bottom."""
    wanted = _distances(linked)
    weights = np.divide(1, wanted**2, out=np.zeros_like(wanted), where=wanted > 0)
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(linked))
    points = _start(wanted)
    for _ in range(_STRESS_STEPS):
        pulls = weights * wanted / np.maximum(_lengths(points[:, None] - points), 1e-9)
        points = inverse @ (pulls.sum(axis=1)[:, None] * points - pulls @ points)
    (xx, xy), (_, yy) = np.round(points.T @ points, 3)
    angle = np.arctan2(2 * xy, xx - yy) / 2
    along, across = points @ (np.cos(angle), np.sin(angle)), points @ (-np.sin(angle), np.cos(angle))
    return np.round(np.column_stack([across, along if along[0] <= 0 else -along]), 4)


def cleared(points: np.ndarray, lines: np.ndarray, radius: float) -> np.ndarray | None:
    """Nudge discs off each other and off the lines that do not end in them. Return None if one still touches any."""
    points, size = points.copy(), len(points)
    foreign = (np.arange(size)[:, None, None] != lines).all(axis=2)
    for steps_left in reversed(range(_CLEARING_STEPS)):
        apart, off = points[:, None] - points, _off_lines(points, lines)
        crowding = np.where(np.eye(size, dtype=bool), 0, np.maximum(0, 3.2 * radius - _lengths(apart)))
        touching = np.where(foreign, np.maximum(0, radius + 5 - _lengths(off)), 0)
        if max(crowding.max(), touching.max(initial=0)) < 1 or not steps_left:
            break
        pushes = _unit(off) * touching[..., None]
        points += 0.5 * pushes.sum(axis=1) + 0.4 * (_unit(apart) * crowding[..., None]).sum(axis=1)
        for ends in lines.T:
            np.subtract.at(points, ends, 0.15 * pushes.sum(axis=0))
    return np.round(points, 1) if crowding.max() < radius and touching.max(initial=0) < 7 else None


def _distances(linked: np.ndarray) -> np.ndarray:
    """A line is long where its ends share few neighbours, which parts clusters, and where they have many."""
    near = (linked | np.eye(len(linked), dtype=bool)).astype(float)
    shared, degrees = near @ near, near.sum(axis=1)
    either = degrees[:, None] + degrees - shared
    distances = np.where(linked, 0.3 * np.sqrt(either) + 0.9 * (1 - shared / either) + 0.2, np.inf)
    np.fill_diagonal(distances, 0)
    for via in range(len(linked)):
        np.minimum(distances, distances[:, via, None] + distances[via], out=distances)
    return np.where(np.isinf(distances), distances[np.isfinite(distances)].max() + 1, distances)


def _start(distances: np.ndarray) -> np.ndarray:
    """Classical scaling by power iteration, with a little of a spiral left in to part twins."""
    size = len(distances)
    turns = np.arange(size) * _GOLDEN_ANGLE
    spiral = np.sqrt(np.arange(1, size + 1) / size)[:, None] * np.column_stack([np.cos(turns), np.sin(turns)])
    centring = np.eye(size) - 1 / size
    products = -0.5 * centring @ distances**2 @ centring
    axes = spiral
    for _ in range(_POWER_STEPS):
        first, second = (products @ axes + axes).T
        first = first / np.linalg.norm(first)
        second = second - (second @ first) * first
        axes = np.column_stack([first, second / max(float(np.linalg.norm(second)), 1e-9)])
    return axes * np.sqrt(np.abs(np.diag(axes.T @ products @ axes))) + 0.2 * spiral


def _off_lines(points: np.ndarray, lines: np.ndarray) -> np.ndarray:
    """Return for each point and line the way from the nearest place on the line to the point."""
    starts, ways = points[lines[:, 0]], points[lines[:, 1]] - points[lines[:, 0]]
    from_start = points[:, None] - starts
    shares = np.clip((from_start * ways).sum(axis=2) / np.maximum((ways**2).sum(axis=1), 1e-9), 0, 1)
    return from_start - shares[..., None] * ways


def _lengths(vectors: np.ndarray) -> np.ndarray:
    return np.hypot(vectors[..., 0], vectors[..., 1])


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.maximum(_lengths(vectors), 1e-9)[..., None]
