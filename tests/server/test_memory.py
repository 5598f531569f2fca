import psutil
import pytest

from pvrgraph import ServerError
from pvrgraph.server.memory import default_budget_mb, machine_bytes, server_memory

MB, GB = 2**20, 2**30


@pytest.mark.parametrize(("machine", "budget"), [(GB // 2, 384), (8 * GB, 3072), (1024 * GB, 24576)])
def test_the_budget_is_a_bounded_share_of_the_machine(machine, budget):
    assert default_budget_mb(machine) == budget


@pytest.mark.parametrize(
    ("membership", "limits", "expected"),
    [
        ("0::/", {"memory.max": 300 * MB}, 300 * MB),
        ("0::/job/step", {"job/step/memory.max": "max", "job/memory.max": 200 * MB}, 200 * MB),
        ("5:cpu:/a\n4:memory:/docker/b", {"memory/memory.limit_in_bytes": 100 * MB, "a/memory.max": MB}, 100 * MB),
        ("4:memory:/", {"memory/memory.limit_in_bytes": 2**63 - 4096}, None),
        ("", {}, None),
    ],
    ids=["container", "cluster job", "version 1", "unlimited", "no control groups"],
)
def test_control_groups_limit_the_machine(tmp_path, membership, limits, expected):
    files = {"proc/self/cgroup": membership, **{f"sys/fs/cgroup/{name}": limit for name, limit in limits.items()}}
    for name, content in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n" if content else "")
    assert machine_bytes(tmp_path) == (expected or psutil.virtual_memory().total)


@pytest.mark.parametrize("size", ["1536m", "1.5G", " 1.5 GiB", "1536MB"])
def test_the_environment_overrides_the_budget(monkeypatch, size):
    monkeypatch.setenv("PVR_SERVER_MEMORY", size)
    assert server_memory() == (1024, 512)


@pytest.mark.parametrize("size", ["lots", "4", "100m", "-1g"])
def test_a_senseless_budget_is_refused(monkeypatch, size):
    monkeypatch.setenv("PVR_SERVER_MEMORY", size)
    with pytest.raises(ServerError, match="at least 384m"):
        server_memory()
