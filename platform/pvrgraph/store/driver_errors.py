"""Turn the driver's exceptions into errors that name the cause and the remedy."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from neo4j import exceptions

from ..core.errors import StoreError
from ..core.messages import Message, Option
from .address import Address


class UnreachableError(StoreError):
    """The server is down, or cannot write at all: no point in asking it to tidy up."""


class LostCommitError(UnreachableError):
    """The connection dropped during a commit, which may or may not have taken effect."""


class OutOfMemoryError(StoreError):
    """A transaction was too big for the server. A smaller one may fit."""


class QueryTimeError(StoreError):
    """A query ran past its time limit."""


class RaceError(StoreError):
    """Another writer created or deleted a node under this transaction. Running it again will see that."""


_RACES = ("ConstraintValidationFailed", "EntityNotFound")
_DISK_FULL = ("No space left", "not enough space", "File too large", "OutOfDiskSpace", "TransactionLogError")
_BROKEN = ("DatabaseUnavailable", "TransactionCommitFailed", "TransactionStartFailed", "critical error")


@contextmanager
def explained(address: Address) -> Iterator[None]:
    """Raise a `StoreError` for any failure of the driver in the block."""
    try:
        yield
    except (exceptions.Neo4jError, exceptions.DriverError) as error:
        raise _explain(error, address) from None


def is_out_of_memory(error: exceptions.Neo4jError) -> bool:
    return "OutOfMemory" in (error.code or "")


def _explain(error: exceptions.Neo4jError | exceptions.DriverError, address: Address) -> StoreError:
    if isinstance(error, exceptions.ConfigurationError):
        return StoreError(f"{address.uri!r} is not a Neo4j address: {error}")
    if isinstance(error, exceptions.IncompleteCommit):
        return LostCommitError(f"the connection to Neo4j at {address.uri} keeps dropping; check the network and retry")
    if isinstance(error, exceptions.DriverError):
        return _unreachable(error, address)
    said = f"{error.code}: {error.message}"
    if isinstance(error, exceptions.AuthError) or "AuthenticationRateLimit" in said:
        given = "the password" if address.password else "a login without a password"
        remedy = "run `pvr doctor`" if address.managed else "check NEO4J_USERNAME and NEO4J_PASSWORD"
        return StoreError(f"Neo4j at {address.uri} refused {given} for the user {address.username!r}; {remedy}")
    code = (error.code or "").rpartition(".")[2]
    if code == "DatabaseNotFound":
        return StoreError(f"Neo4j at {address.uri} has no database {address.database!r}; check NEO4J_DATABASE")
    if code == "AccessMode":
        return StoreError(
            Message("the statement would write, and this is a read-only query; pass ", Option("write", True))
        )
    if code.startswith("TransactionTimedOut"):
        return QueryTimeError("the query ran past its time limit; narrow it, or set PVR_QUERY_TIMEOUT to more seconds")
    if is_out_of_memory(error):
        return OutOfMemoryError(f"Neo4j ran out of memory; give the server a larger heap. It said: {error.message}")
    if code in _RACES:
        return RaceError(f"Neo4j refused the change: {error.message}")
    if not isinstance(error, exceptions.ClientError) and any(sign in said for sign in _DISK_FULL + _BROKEN):
        cause = "its disk is full" if any(sign in said for sign in _DISK_FULL) else "its disk may be full"
        return UnreachableError(
            f"Neo4j at {address} cannot write: {cause}. Make room and restart it; stored datasets are whole. "
            f"It said: {error.message}"
        )
    return StoreError(f"Neo4j refused the request: {error.message}")


def _unreachable(error: exceptions.DriverError, address: Address) -> StoreError:
    chain: list[BaseException] = [error]
    while cause := chain[-1].__cause__:
        chain.extend(cause.exceptions if isinstance(cause, BaseExceptionGroup) else [cause])
    if any("CERTIFICATE_VERIFY_FAILED" in str(link) for link in chain):
        return UnreachableError(
            f"the certificate of Neo4j at {address.uri} is not trusted; "
            "point SSL_CERT_FILE at its authority, or use neo4j+ssc:// for a self-signed one"
        )
    if any("looks like HTTP" in str(link) for link in chain):
        return UnreachableError(f"{address.uri} is Neo4j's HTTP port; give its Bolt port, usually 7687")
    remedy = "run `pvr server start`" if address.managed else "check that it runs and that NEO4J_URI is right"
    return UnreachableError(f"cannot reach Neo4j at {address.uri}; {remedy}")
