"""One file from Maven Central or a mirror. No message quotes an address, since a mirror's may hold a password."""

from __future__ import annotations

import os
import ssl
from http import HTTPStatus
from pathlib import Path
from typing import Any, NamedTuple

import requests
from jgo.constants import MAVEN_CENTRAL_URL
from requests.adapters import HTTPAdapter
from urllib3.exceptions import InvalidHeader
from urllib3.util import Retry

MIRROR_VARIABLE = "PVR_MAVEN_MIRROR"
LONGEST_WAIT_SECONDS = 60  # a server that asks for more is not waited for
_TIMEOUT_SECONDS = 30
_PAUSE_SECONDS = 1  # if a busy server does not say how long
_NETWORK = f"check the network, or set HTTPS_PROXY or {MIRROR_VARIABLE}"


class Failure(NamedTuple):
    cause: str
    remedy: str
    retry_after: float | None = None  # seconds, or None if another try would fail too


class _TrustingAdapter(HTTPAdapter):
    """Trusts the system's authorities and those of SSL_CERT_FILE, as well as the ones that `requests` brings."""

    def build_connection_pool_key_attributes(self, request: Any, verify: Any, cert: Any = None) -> Any:
        host, pool = super().build_connection_pool_key_attributes(request, verify, cert)
        return host, {**pool, "ssl_context": ssl.create_default_context()} if host["scheme"] == "https" else pool


def download(place: str, path: Path, size: int) -> Failure | None:
    """Write the file at `place` in the repository to `path`. Reading stops once it is longer than `size`."""
    repository = os.environ.get(MIRROR_VARIABLE, "").rstrip("/") or MAVEN_CENTRAL_URL
    try:
        with requests.Session() as session:
            session.mount("https://", _TrustingAdapter())
            with session.get(f"{repository}/{place}", stream=True, timeout=_TIMEOUT_SECONDS) as answer:
                if answer.status_code != HTTPStatus.OK:
                    return _refusal(answer)
                path.parent.mkdir(parents=True, exist_ok=True)
                with path.open("wb") as file:
                    for block in answer.iter_content(1 << 18):
                        if file.write(block) and file.tell() > size:
                            break
    except requests.exceptions.SSLError:
        return Failure(
            "the repository's certificate is not trusted", "set SSL_CERT_FILE to its authority's certificate"
        )
    except requests.exceptions.ProxyError:
        return Failure("the proxy cannot be reached, or refuses", "check HTTPS_PROXY and the login in it", 0)
    except requests.RequestException as error:
        if isinstance(error, ValueError):
            return Failure("the repository's address is malformed", f"check {MIRROR_VARIABLE} and HTTPS_PROXY")
        return Failure(f"the download fails ({type(error).__name__})", _NETWORK, 0)
    except OSError as error:
        return Failure(error.strerror or "it cannot be written", "make room for the cache, or move it with PVR_CACHE")
    return None


def _refusal(answer: requests.Response) -> Failure:
    status = f"HTTP {answer.status_code}"
    if answer.status_code in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN):
        remedy = f"give a login in {MIRROR_VARIABLE}, as https://USER:PASSWORD@HOST/..., or check the one there"
        return Failure(f"the repository refuses access ({status})", remedy)
    if answer.status_code == HTTPStatus.PROXY_AUTHENTICATION_REQUIRED:
        return Failure(f"the proxy wants a login ({status})", "give one in HTTPS_PROXY")
    if answer.status_code < HTTPStatus.INTERNAL_SERVER_ERROR and answer.status_code != HTTPStatus.TOO_MANY_REQUESTS:
        return Failure(f"the repository does not serve it ({status})", f"check {MIRROR_VARIABLE}, if you set that")
    try:
        seconds = Retry().parse_retry_after(answer.headers["Retry-After"])  # a number or a date
    except (KeyError, InvalidHeader):
        seconds = _PAUSE_SECONDS
    is_long = seconds > LONGEST_WAIT_SECONDS
    remedy = f"wait {seconds / 60:.0f} minutes, as it asks" if is_long else "wait a little"
    return Failure(f"the repository is busy or unavailable ({status})", remedy, None if is_long else seconds)
