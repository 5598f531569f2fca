"""Kill clients at seeded commits of every kind of write, and check the store each time: `make soak`."""

import argparse
import random
import tempfile
import time
from collections import Counter

import pvrgraph
from tests.durability import faults
from tests.durability.faults import assert_sound
from tests.server_fixtures import throwaway_server

OPERATIONS = ("load", "replace", "delete", "repair", "reconcile", "add scores", "open")


def soak(store, server, kills, seed=0):
    """Return how often each operation was killed. Raise `AssertionError` if a kill leaves anything but old or new."""
    rng, killed, commits = random.Random(seed), Counter(), dict.fromkeys(OPERATIONS, 16)
    while killed.total() < kills:
        operation = rng.choice(OPERATIONS)
        at, deliver = rng.randint(1, commits[operation]), rng.random() < 0.5
        allowed = faults.prepare(store, operation, "run")
        made = faults.run_killed(server, operation, "run", at, deliver)
        if made < at:
            commits[operation] = made
        else:
            killed[operation] += 1
        with pvrgraph.Store(store.address) as reopened:
            assert faults.state(reopened, "run") in allowed, (operation, at, deliver)
            assert_sound(reopened)
    return killed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kills", type=int, nargs="?", default=1000)
    parser.add_argument("--seed", type=int, default=0)
    arguments, start = parser.parse_args(), time.monotonic()
    with tempfile.TemporaryDirectory() as home, throwaway_server(home) as server:
        running = server.start()
        with pvrgraph.connect(running.uri, running.username, running.password, running.database) as store:
            killed = soak(store, running, arguments.kills, arguments.seed)
    print(f"The store survived {killed.total():,} kills in {time.monotonic() - start:,.0f} s: {dict(killed)}")


if __name__ == "__main__":
    main()
