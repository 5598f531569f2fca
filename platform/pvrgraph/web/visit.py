"""One request for one page: its parameters, and the store in one state."""

from __future__ import annotations

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeVar

from starlette.requests import Request

from ..core.errors import PvrError, StoreError
from ..store.api import Store
from ..store.connection import Row
from ..store.query.templates import ParameterError

T = TypeVar("T")

_TRIES = 10
_KEPT_ANSWERS, _KEPT_SECONDS = 64, 600  # the second is for changes made by hand, which no state counts


class ChangingError(StoreError):
    """Datasets were replaced during every try at a page."""


class Memo:
    """The latest costly answers. Threads may share one."""

    def __init__(self) -> None:
        self._answers: OrderedDict[Hashable, tuple[float, Any]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable, make: Callable[[], T]) -> T:
        with self._lock:
            expiry, answer = self._answers.get(key, (0, None))
        if time.monotonic() > expiry:
            expiry, answer = time.monotonic() + _KEPT_SECONDS, make()
        with self._lock:
            self._answers[key] = expiry, answer
            self._answers.move_to_end(key)
            if len(self._answers) > _KEPT_ANSWERS:
                self._answers.popitem(last=False)
        return answer


class Visit:
    def __init__(self, request: Request, store: Store, memo: Memo) -> None:
        self.request, self.store, self._memo = request, store, memo
        (self.state,) = store.query("store_state")

    def whole(self, page: Callable[[Visit], T]) -> T:
        """Return `page(self)`, made anew if a dataset was replaced, renamed or deleted meanwhile."""
        for _ in range(_TRIES):
            try:
                answer = page(self)
            except PvrError:
                if not self._has_changed():
                    raise
            else:
                if not self._has_changed():
                    return answer
        raise ChangingError("datasets were replaced each time that this page was made. Load it again in a moment")

    def remembered(self, make: Callable[[], T], *key: Hashable) -> T:
        """Return `make()`, or what it gave for this key while the store was as it is now."""
        return self._memo.get((*self.state.values(), *key), make)

    def remembered_rows(self, template_name: str, /, **parameters: Any) -> list[Row]:
        return self.remembered(lambda: self.store.query(template_name, **parameters), template_name, repr(parameters))

    def text(self, name: str) -> str | None:
        """Return a parameter of the address, or None if it is missing or empty."""
        return self.request.query_params.get(name) or None

    def texts(self, *names: str) -> dict[str, str | None]:
        return {name: self.text(name) for name in names}

    def choice(self, name: str, choices: Sequence[str]) -> str:
        """Return a parameter that must be one of `choices`. It defaults to the first."""
        value = self.text(name) or choices[0]
        if value not in choices:
            raise ParameterError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
        return value

    def _has_changed(self) -> bool:
        before, (self.state,) = self.state, self.store.query("store_state")
        return before["generation"] != self.state["generation"]
