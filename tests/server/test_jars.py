import hashlib
import re
import shutil

import pytest

from pvrgraph import ServerError
from pvrgraph.server.jars import Jar, cache_folder, fetch, jars_of
from pvrgraph.server.releases import RELEASES, choose_release
from tests.server.mirror import Mirror

CONTENTS = {"": b"plain" * 1000, "linux-x86_64": b"native" * 500}
JARS = [Jar(hashlib.sha256(c).hexdigest(), len(c), "org.example", "thing", "1.0", k) for k, c in CONTENTS.items()]


@pytest.fixture
def repository(tmp_path, monkeypatch):
    """A mirror that holds JARS, and an empty cache."""
    monkeypatch.setenv("PVR_CACHE", str(tmp_path / "cache"))
    for jar in JARS:
        jar.path.parent.mkdir(parents=True, exist_ok=True)
        jar.path.write_bytes(CONTENTS[jar.classifier])
    with Mirror(shutil.move(cache_folder(), tmp_path / "repository")) as mirror:
        for name, value in mirror.environment.items():
            monkeypatch.setenv(name, value)
        yield mirror


@pytest.mark.parametrize("release", RELEASES.values(), ids=RELEASES)
def test_each_release_lists_the_server_and_browser_once_with_sums(release):
    jars = jars_of(release.version)
    versions = {jar.artifact: jar.version for jar in jars}
    assert versions["neo4j"] == release.version and "neo4j-browser" in versions
    assert len({jar.path for jar in jars}) == len(jars)
    assert all(re.fullmatch("[0-9a-f]{64}", jar.sha256) for jar in jars)


def test_jars_are_fetched_with_progress_and_only_once(repository):
    told = []
    fetch(JARS, lambda *numbers: told.append(numbers))
    assert [jar.path.read_bytes() for jar in JARS] == list(CONTENTS.values())
    assert len(told) == 2 and told[-1] == (8000, 8000)
    repository.requested.clear()
    fetch(JARS)
    assert repository.requested == []


def test_a_jar_with_the_wrong_sum_is_not_kept_and_the_others_are(repository):
    with pytest.raises(ServerError, match=r"thing-1\.0-linux-x86_64\.jar: it arrives with the wrong checksum"):
        fetch([JARS[0], JARS[1]._replace(sha256="0" * 64)])
    assert JARS[0].is_intact() and not JARS[1].path.exists()


def test_failed_downloads_name_the_cause_and_not_the_password_of_the_mirror(repository):
    with pytest.raises(ServerError, match="does not serve it") as absent:
        fetch([JARS[0]._replace(version="2.0")])
    repository.server_close()
    with pytest.raises(ServerError, match=r"download fails \(ConnectionError\).*check the network") as offline:
        fetch(JARS)
    assert "secret" not in f"{absent.value}{offline.value}"


def test_a_home_keeps_its_series_and_never_goes_back(monkeypatch):
    monkeypatch.delenv("PVR_NEO4J_SERIES", raising=False)
    assert (choose_release().series, choose_release("2026").series) == ("5.26", "2026")
    with pytest.raises(ServerError, match="Upgrade pvrgraph"):
        choose_release("2031")
    monkeypatch.setenv("PVR_NEO4J_SERIES", "2026")
    assert choose_release("5.26").series == "2026"
    monkeypatch.setenv("PVR_NEO4J_SERIES", "5.26")
    with pytest.raises(ServerError, match="cannot open"):
        choose_release("2026")
    monkeypatch.setenv("PVR_NEO4J_SERIES", "4")
    with pytest.raises(ServerError, match=r"Set it to 5\.26 or 2026"):
        choose_release()
