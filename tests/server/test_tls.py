"""`neo4j+s://` against a Neo4j that requires TLS, with a certificate from an authority made here."""

import pytest
import trustme
from cryptography.hazmat.primitives import serialization

import pvrgraph
from tests.server_fixtures import throwaway_server


def write_certificate(authority, folder):
    certificate = authority.issue_cert("127.0.0.1", "localhost")
    key = serialization.load_pem_private_key(certificate.private_key_pem.bytes(), None)
    pkcs8 = key.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    folder.mkdir()
    (folder / "private.key").write_bytes(pkcs8)
    certificate.cert_chain_pems[0].write_to_path(folder / "public.crt")


def test_an_encrypted_connection_works_once_its_authority_is_trusted(tmp_path, monkeypatch):
    authority, folder = trustme.CA(), tmp_path / "my keys"
    write_certificate(authority, folder)
    settings = {
        "server.bolt.tls_level": "REQUIRED",
        "dbms.ssl.policy.bolt.enabled": "true",
        "dbms.ssl.policy.bolt.base_directory": str(folder),
        "dbms.ssl.policy.bolt.client_auth": "NONE",
    }
    with throwaway_server(tmp_path / "home", settings) as server:
        server.home.create()  # this start also stands for one after the data was deleted, but not the password
        server.home.password_file.write_text("-from before\n")
        running = server.start()
        assert running.password == "-from before"

        def connect(scheme):
            return pvrgraph.connect(running.uri.replace("bolt", scheme), running.username, running.password)

        with pytest.raises(pvrgraph.StoreError, match="cannot reach"):
            connect("bolt")
        with pytest.raises(pvrgraph.StoreError, match="not trusted"):
            connect("neo4j+s")
        authority.cert_pem.write_to_path(tmp_path / "authority.pem")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
        with connect("neo4j+s") as store:
            store.put(pvrgraph.SymmetricMap.from_pairs([("a", "b", "red")], name="pair"))
            assert store.query("median_label", dataset="pair", x="a", y="b")[0]["label"] == "red"
