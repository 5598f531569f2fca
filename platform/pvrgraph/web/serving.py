"""Serve the app on loopback until Ctrl-C."""

from __future__ import annotations

import contextlib
import logging
import os
import secrets
import socket
from collections.abc import Callable

import uvicorn

from ..core.errors import ServerError
from ..core.messages import Message, Option
from ..server.ports import LOOPBACK
from .application import create_app
from .store_reader import StoreReader

USUAL_PORT = 8474
_SECONDS_TO_FINISH = 2  # for the requests that are under way at Ctrl-C


def listening_socket(port: int | None) -> socket.socket:
    """Listen on `port`, where 0 is any free one. With None, take the usual port if it is free."""
    if port is None:
        with contextlib.suppress(ServerError):
            return listening_socket(USUAL_PORT)
    try:
        return socket.create_server((LOOPBACK, port or 0))
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else str(error)
        raise ServerError(
            Message(f"cannot listen on port {port}: {cause.lower()}; ", Option("port", 0), " takes a free one")
        ) from None


def serve(reader: StoreReader, listening: socket.socket, announce: Callable[[str], None]) -> None:
    """Give `announce` the address, with a fresh token, and answer requests until the process is told to end."""
    port, token = listening.getsockname()[1], secrets.token_urlsafe(32)
    config = uvicorn.Config(
        create_app(reader, token, port),
        log_config=None,
        access_log=False,  # which would hold the token
        proxy_headers=False,
        server_header=False,
        lifespan="off",
        ws="none",
        timeout_graceful_shutdown=_SECONDS_TO_FINISH,
    )
    server = uvicorn.Server(config)
    logging.getLogger("uvicorn.error").addFilter(lambda _: not server.should_exit)  # a request cut off is no fault
    with contextlib.suppress(KeyboardInterrupt):
        announce(f"http://{LOOPBACK}:{port}/?token={token}")
        server.run([listening])
