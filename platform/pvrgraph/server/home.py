"""The files of one managed server. All are under PVR_HOME/neo4j, which only its owner can enter."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import NamedTuple

import platformdirs

from .ports import Ports

STARTED = " Started."  # in the server's output


class State(NamedTuple):
    """The last start. It outlives the process, so that the next start takes the same ports and series."""

    pid: int
    bolt_port: int
    http_port: int
    series: str
    ready: bool = False
    came_up: bool = True
    series_before: str | None = None  # that of the last start that came up, if this one did not

    @property
    def ports(self) -> Ports:
        return Ports(self.bolt_port, self.http_port)


class Home:
    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        path = path or os.environ.get("PVR_HOME") or platformdirs.user_data_dir("pvrgraph", appauthor=False)
        self.path = Path(path).expanduser().resolve()
        self.own_settings = self.path / "neo4j.conf"
        self.neo4j = self.path / "neo4j"
        self.conf = self.neo4j / "conf"
        self.data = self.neo4j / "data"
        self.console_log = self.neo4j / "logs" / "console.log"
        self.debug_log = self.neo4j / "logs" / "debug.log"
        self.password_file = self.neo4j / "password"
        self.state_file = self.neo4j / "server.json"
        self.host_file = self.neo4j / "running-on"
        self.lock_file = self.neo4j / "server.lock"

    def create(self) -> None:
        self.neo4j.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.conf.mkdir(exist_ok=True)
        self.console_log.parent.mkdir(exist_ok=True)

    def state(self) -> State | None:
        """Return None if there is none, or if it is damaged."""
        try:
            saved = json.loads(self.state_file.read_bytes())
            numbers = (int(saved[name]) for name in ("pid", "bolt_port", "http_port"))
            outcome = bool(saved["ready"]), bool(saved.get("came_up", True)), saved.get("series_before")
            return State._make([*numbers, str(saved["series"]), *outcome])
        except (OSError, ValueError, TypeError, KeyError):
            return None

    def data_series(self) -> str | None:
        """Return the last series that came up on the data. The log tells of one whose starter did not see it."""
        state = self.state()
        return state and (state.series if state.came_up or self.has_logged(STARTED) else state.series_before)

    def has_logged(self, text: str) -> bool:
        return any(text in line for line in read_log(self.console_log))

    def save(self, state: State) -> None:
        write_private(self.state_file, json.dumps(state._asdict()).encode())

    def password(self) -> str | None:
        try:
            return self.password_file.read_text(encoding="utf-8-sig", errors="replace").strip() or None
        except FileNotFoundError:
            return None


def write_private(path: Path, content: bytes) -> None:
    """Write a file whole or not at all, for its owner's eyes only."""
    draft = path.with_name(f"{path.name}.new")
    with open(draft, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)


def read_log(path: Path) -> list[str]:
    try:
        return path.read_text(encoding="utf-8", errors="replace").splitlines()
    except FileNotFoundError:
        return []
