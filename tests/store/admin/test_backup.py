"""Backup and restore."""

import gzip
import zlib
from contextlib import suppress

import networkx as nx
import pytest

import pvrgraph
from pvrgraph.examples import five_point_map, four_point_map
from pvrgraph.store.admin import backup_file
from tests.references import random_map
from tests.store_fixtures import emptied, node_count


def state_of(store):
    names = [row["name"] for row in store.query("datasets")]
    return {
        name: (store.describe(name) | {"id": None}, store.get(name).species, list(store.graph(name).arcs()))
        for name in names
    }


def test_a_store_comes_back_as_it_was(store, tmp_path):
    store.put(five_point_map().replace(species={"a": "mouse"}, collection="c"))
    store.put(pvrgraph.SymmetricMap.from_networkx(nx.cycle_graph(9), name="compact"), compact=True)
    store.put(random_map(5, 30, 4, name="bare"), max_width=3, max_pairs=0)
    store.put(pvrgraph.SymmetricMap.from_pairs([], elements=["alone"], name="one"))
    before = state_of(store)
    assert store.backup(tmp_path / "b") == 4
    assert {outcome.status for outcome in emptied(store).restore(tmp_path / "b")} == {"stored"}
    assert state_of(store) == before
    assert all(row["ok"] for row in store.verify())
    assert {outcome.status for outcome in store.restore(tmp_path / "b")} == {"unchanged"}


@pytest.fixture
def backup(store, tmp_path):
    store.put([four_point_map(), five_point_map()])
    store.backup(tmp_path / "b")
    emptied(store)
    return tmp_path / "b"


def unpacks(content):
    """A flipped bit may only choose another place to copy the same bytes from."""
    with suppress(OSError, EOFError, zlib.error):
        return gzip.decompress(content)


def test_a_damaged_backup_is_refused_before_anything_changes(store, backup):
    packed = backup.read_bytes()
    lines = gzip.decompress(packed).splitlines(keepends=True)
    damaged = [b"", b"a,b\n", packed[:-1], packed + b"more", gzip.compress(b"[]\n")]
    flipped = (packed[:at] + bytes([packed[at] ^ 4]) + packed[at + 1 :] for at in range(20, len(packed), 37))
    damaged += [content for content in flipped if not unpacks(content)]
    damaged += [gzip.compress(b"".join(lines[:gap] + lines[gap + 1 :])) for gap in range(len(lines))]
    damaged += [gzip.compress(b"".join(lines).replace(b"paper-5", b"paper-6")), gzip.compress(b"".join(lines * 2))]
    for content in damaged:
        backup.write_bytes(content)
        with pytest.raises(pvrgraph.InputError, match="is damaged"):
            store.restore(backup)
    assert node_count(store) == 0


@pytest.mark.parametrize("content", [b'{"type":"pvrgraph backup","format":2}\ndamage\n', b"[" * 1000], ids=len)
def test_an_empty_store_leaves_a_damaged_backup_alone(store, tmp_path, content):
    path = tmp_path / "damaged.pvrbackup"
    path.write_bytes(gzip.compress(content))
    with pytest.raises(pvrgraph.InputError, match="not a backup"):
        store.backup(path)
    assert gzip.decompress(path.read_bytes()) == content


def test_a_backup_replaces_only_a_backup_and_never_by_nothing(store, backup):
    before, other = backup.read_bytes(), backup.with_name("calls.csv")
    with pytest.raises(pvrgraph.InputError, match="did you mean to restore"):
        store.backup(backup)
    store.put(four_point_map())
    other.write_text("a,b\n")
    with pytest.raises(pvrgraph.InputError, match="not a backup"):
        store.backup(other)
    assert (backup.read_bytes(), other.read_text()) == (before, "a,b\n")
    assert store.backup(backup) == 1


def test_a_backup_that_is_too_new_is_refused(store, backup, monkeypatch):
    monkeypatch.setattr(backup_file, "FORMAT", 0)
    with pytest.raises(pvrgraph.InputError, match="upgrade pvrgraph"):
        store.restore(backup)


def test_a_taken_name_stops_a_restore_before_it_starts(store, backup):
    store.put(four_point_map().replace(name="paper-5"))
    with pytest.raises(pvrgraph.StoreError, match="such as 'paper-5'"):
        store.restore(backup)
    assert "paper-4" not in store
    store.restore(backup, replace=True)
    assert store.get("paper-5") == five_point_map()


def test_a_damaged_dataset_is_not_backed_up_as_if_it_were_whole(store, backup):
    store.restore(backup)
    earlier = backup.read_bytes()
    store.cypher("MATCH (v:Complete) SET v.label = 'grey'", write=True)
    with pytest.raises(pvrgraph.StoreError, match="'paper-5' is damaged"):
        store.backup(backup)
    assert backup.read_bytes() == earlier
    errors = []
    assert store.backup(backup, on_error=errors.append) == len(errors) == 1
