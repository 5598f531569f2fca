import hashlib
import re
import shutil
import ssl

import pytest
import trustme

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


@pytest.mark.parametrize(
    ("status", "headers", "message", "tries"),
    [
        (401, {}, r"refuses access \(HTTP 401\).*give a login", 1),
        (503, {"Retry-After": "0"}, r"busy or unavailable \(HTTP 503\)", 3),
        (429, {"Retry-After": "7200"}, "wait 120 minutes", 1),
    ],
)
def test_a_refusal_is_named_and_only_a_passing_one_is_tried_again(repository, status, headers, message, tries):
    repository.refusals = 5 * [(status, headers)]
    with pytest.raises(ServerError, match=message):
        fetch(JARS[:1])
    assert len(repository.requested) == tries


def test_a_busy_repository_may_give_a_date_and_its_own_sums_do_not_matter(repository, tmp_path):
    repository.refusals = [(503, {"Retry-After": "Wed, 21 Oct 2015 07:28:00 GMT"}), (429, {"Retry-After": "soon"})]
    for path in (tmp_path / "repository").rglob("*.jar"):
        path.with_suffix(".jar.sha1").touch()
    fetch(JARS[:1])
    assert JARS[0].is_intact()


def test_an_authority_of_ones_own_is_trusted_through_ssl_cert_file(repository, tmp_path, monkeypatch):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    with Mirror(tmp_path / "repository", tls) as secure:
        monkeypatch.setenv("PVR_MAVEN_MIRROR", secure.environment["PVR_MAVEN_MIRROR"])
        with pytest.raises(ServerError, match=r"not trusted.*SSL_CERT_FILE"):
            fetch(JARS[:1])
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
        fetch(JARS[:1])
    assert JARS[0].is_intact()
