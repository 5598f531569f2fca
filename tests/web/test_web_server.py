"""The app is closed by default, and outlasts changes to the store and to its server."""

import ast
import re
import socket
import threading
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import psutil
import pytest

import pvrgraph
from tests.conftest import ROOT
from tests.server_fixtures import throwaway_server
from tests.web_fixtures import running_app


def path_of(size, name="changing"):
    return pvrgraph.SymmetricMap.from_networkx(nx.path_graph([f"of{size}-{n}" for n in range(size)]), name=name)


def test_it_prints_its_address_and_listens_on_loopback_only(web_app):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{40,}", web_app.address)
    listening = [
        link.laddr for link in psutil.Process(web_app.process.pid).net_connections() if link.status == "LISTEN"
    ]
    assert listening == [("127.0.0.1", web_app.port)]


@pytest.mark.parametrize("path", ["/", "/api/query/datasets", "/static/app.js", "/nothing"])
def test_nothing_is_served_without_the_token_or_to_another_host_name(web_app, path):
    for headers in ({}, {"Authorization": "Bearer wrong"}, {"Cookie": f"pvr-token-{web_app.port}=wrong"}):
        assert "token" in web_app.get(path, 401, headers, token="é").text
    for host in ("example.org", "127.0.0.1.example.org"):
        assert "SSH tunnel" in web_app.get(path, 403, {"Host": host}, token=web_app.token).text


def test_the_token_becomes_a_strict_cookie_and_no_secret_is_on_the_page(web_app, store, neo4j_server):
    first = web_app.get("/", headers={}, token=web_app.token)
    cookie, *attributes = first.headers["Set-Cookie"].split("; ")
    assert {"HttpOnly", "SameSite=Strict"} <= set(attributes)
    assert "pvr load FILE" in web_app.get("/", headers={"Cookie": cookie, "Host": "localhost:9000"}).text
    assert web_app.token not in first.text and neo4j_server.password not in first.text
    policy = first.headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy and "<script>" not in first.text


def test_the_app_holds_no_cypher():
    for path in (ROOT / "platform/pvrgraph/web").rglob("*.py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        assert not any(re.search(r"\b(MATCH|RETURN)\b", str(n.value)) for n in nodes if isinstance(n, ast.Constant))
        assert not {n.attr for n in nodes if isinstance(n, ast.Attribute)} & {"cypher", "_connection"}


def test_a_taken_port_is_named(pvr):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port 0 takes a free one" in pvr("web", "--port", taken.getsockname()[1], status=1).stderr


def test_twenty_clients_get_whole_pages_during_replaces(web_app, store):
    store.put(path_of(5))
    is_over = threading.Event()

    def browse(client):
        seen = set()
        while not is_over.is_set() or not seen:
            page = web_app.get("/datasets/changing" + client % 2 * "/families/1").text
            (size,) = set(re.findall(r"\bof(\d)-\d", page))
            assert re.search(rf"<dd>{size}</dd>|{size} vertices", page)
            seen.add(size)
        return seen

    with ThreadPoolExecutor(20) as pool:
        clients = pool.map(browse, range(20))
        try:
            for size in (6, 5, 6):
                store.put(path_of(size), replace=True)
        finally:
            is_over.set()
        assert set().union(*clients) <= {"5", "6"}
    assert "of6-0" in web_app.get("/datasets/changing").text


def test_a_link_from_before_a_replace_says_so(web_app, store):
    store.put(path_of(5))
    link = re.search(r'href="(/datasets/changing/families/[^"]*)"', web_app.get("/datasets/changing").text)[1]
    assert "has been replaced" not in web_app.get(link).text
    store.put(path_of(6), replace=True)
    assert "has been replaced" in web_app.get(link).text


def test_it_starts_its_server_and_tells_when_that_is_down_or_slow(tmp_path):
    with throwaway_server(tmp_path, {"db.transaction.monitor.check.interval": "100ms"}) as server:
        running = server.start()
        with pvrgraph.connect(running.uri, running.username, running.password) as store:
            store.put([path_of(5), pvrgraph.SymmetricMap.from_pairs([], "edge", range(10_000), "clique")])
        home = {"PVR_HOME": str(tmp_path)}
        with running_app(home | {"PVR_QUERY_TIMEOUT": "2"}) as app:
            assert "time limit" in app.get("/queries/orthologs?dataset=clique&label=edge", 504).text
        with running_app(home) as app:
            assert "changing" in app.get("/").text
            server.stop()
            assert "pvr server start" in app.get("/", 503).text
            with socket.create_server(("127.0.0.1", server.home.state().bolt_port)) as taken:
                server.start()  # on another port
                taken.close()
                assert "of5-0" in app.get("/datasets/changing").text
