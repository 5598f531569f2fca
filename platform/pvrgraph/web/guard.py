"""What every request must pass, and the headers that every answer gets."""

from __future__ import annotations

import re
import secrets
from collections.abc import Callable

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

# Any port, since an SSH tunnel may end on another. Any other name may be a site that has pointed itself at loopback.
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost|\[::1\])(:\d+)?", re.IGNORECASE)
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_WRONG_HOST = "This app answers only to 127.0.0.1 and localhost. From another machine, use an SSH tunnel."
_NO_TOKEN = (
    "This page needs the token of the running app. Open the address that `pvr web` printed: "
    "each start makes a new token."
)


class Guard:
    """Lets a request in if it names this machine and has the token: in its address, its cookie or a header."""

    def __init__(self, app: ASGIApp, token: str, port: int, refuse: Callable[[Request, int, str], Response]) -> None:
        self.app, self.token, self.refuse = app, token, refuse
        self.cookie = f"pvr-token-{port}"  # a browser sends one host's cookies to all its ports

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        # Routes see the path as it was sent, so that a slash in a name stays apart from those between segments.
        scope = {**scope, "path": scope["raw_path"].decode("latin-1")}
        request = Request(scope)
        scheme, _, bearer = request.headers.get("authorization", "").partition(" ")
        is_in_address = self._is_token(request.query_params.get("token"))
        is_known = self._is_token(request.cookies.get(self.cookie)) or (
            scheme.lower() == "bearer" and self._is_token(bearer.strip())
        )
        added = dict(_HEADERS)
        answer: ASGIApp = self.app
        if not _OWN_HOST.fullmatch(request.headers.get("host", "")):
            answer = self.refuse(request, 403, _WRONG_HOST)
        elif is_in_address:
            added["Set-Cookie"] = f"{self.cookie}={self.token}; Path=/; HttpOnly; SameSite=Strict"
        elif not is_known:
            answer, added["WWW-Authenticate"] = self.refuse(request, 401, _NO_TOKEN), "Bearer"

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(added)
            await send(message)

        await answer(scope, receive, send_with_headers)

    def _is_token(self, text: str | None) -> bool:
        return text is not None and secrets.compare_digest(text.encode(errors="replace"), self.token.encode())
