import gzip
import io
import lzma
import sys
import tarfile
import tempfile
import zipfile
from types import SimpleNamespace

import pytest

from pvrgraph import InputError, LimitError, read_map, read_maps
from pvrgraph.core import limits
from pvrgraph.formats.text import archives
from tests.formats.samples import BINARIES, TEXTS, graph, tar_of, zip_of

PATH = "p tww 3 2\n1 2\n2 3\n"
RUN = {
    "Results/Orthologues/Orthologues_A/A__v__B.tsv": TEXTS["A__v__B.tsv"],
    "Results/Orthologues/Orthologues_A/A__v__C.tsv.gz": gzip.compress(b"Orthogroup\tA\tC\nOG1\ta1\tc1\n"),
    "Results/Log.txt": "started\n",
}
LITTER = {"__MACOSX/._g.gr": b"\0\5", "._g.gr": b"\0\5", ".DS_Store": b"\0", "sub/Thumbs.db": b"\0"}


@pytest.fixture(autouse=True)
def scratch(tmp_path_factory, monkeypatch):
    """The folder for temporary files."""
    monkeypatch.setattr(tempfile, "tempdir", str(folder := tmp_path_factory.mktemp("scratch")))
    return folder


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("path.zip", zip_of({"g.gr": PATH, **LITTER})),
        ("path.gr.zip", zip_of({"path.gr": PATH})),
        ("path.tar", tar_of({"./g.gr": PATH, **LITTER})),
        ("path.tgz", gzip.compress(tar_of({"deep/er/g.gr.gz": gzip.compress(PATH.encode())}))),
        ("path.tar.xz", lzma.compress(tar_of({"inner.zip": zip_of({"g.gr": PATH})}))),
        ("path.zip.gz", gzip.compress(zip_of({"sub\\g.gr": PATH}))),
        ("path.gr.gz.xz", lzma.compress(gzip.compress(PATH.encode()))),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_only_input_of_an_archive_is_named_after_it(read, scratch, name, content):
    m = read(content, name)
    assert (m, m.name) == (graph("12 23", 3), "path")
    assert list(scratch.iterdir()) == []


@pytest.mark.parametrize("pack", [zip_of, tar_of])
def test_a_run_s_folder_in_an_archive_is_one_map(write, tmp_path, pack):
    for name, content in RUN.items():
        write(name, content)
    m, expected = read_map(write("run.bin", pack(RUN))), read_map(tmp_path / "Results")
    assert (m, m.species, m.uncompared) == (expected, expected.species, expected.uncompared)
    assert (len(m), m.source) == (7, f"{tmp_path}/run.bin/Results")


def test_members_are_shown_with_their_archive_and_can_be_picked(write, scratch):
    members = {"a/g.gr": PATH, "b/g.gr": "p tww 2 0\n", "b/bad.gr": "p tww 2 1\n1 9\n", "README.md": "Graphs"}
    path, errors = write("all.zip", zip_of(members)), []
    maps = list(read_maps(path, on_error=errors.append))
    assert [(m.name, m.source) for m in maps] == [("a/g", f"{path}/a/g.gr"), ("b/g", f"{path}/b/g.gr")]
    assert [(error.source, error.line) for error in errors] == [(f"{path}/b/bad.gr", 2)]
    assert list(scratch.iterdir()) == []
    assert read_map(path / "a") == read_map(path / "a/g.gr") == read_map(path / "a/*.gr") == maps[0]
    with pytest.raises(InputError, match=r"all\.zip/c: no such file"):
        read_map(path / "c")


def test_a_bad_member_of_a_run_is_shown_with_its_archive(write):
    path = write("run.zip", zip_of({**RUN, "Results/Orthologues/Orthologues_A/A__v__D.tsv.gz": b"\x1f\x8bbad"}))
    with pytest.raises(InputError) as refusal:
        read_map(path)
    assert refusal.value.source == f"{path}/Results/Orthologues/Orthologues_A/A__v__D.tsv.gz"


def test_a_workbook_is_no_archive(read):
    book = BINARIES["book.xlsx"]
    assert read(book, "book.zip") == read(zip_of({"book.xlsx": book}), "books.zip") == read(book, "book.xlsx")


def test_an_archive_on_standard_input(monkeypatch, scratch):
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=io.BytesIO(gzip.compress(tar_of({"g.gr": PATH})))))
    m = read_map("-")
    assert (m, m.name, m.source) == (graph("12 23", 3), "stdin", "standard input/g.gr")
    assert list(scratch.iterdir()) == []


def test_archives_in_a_folder_are_opened_only_if_it_has_nothing_else(write):
    folder = write("in/packed.zip", zip_of({"g.gr": PATH})).parent
    assert [m.name for m in read_maps(folder)] == ["packed"]
    write("in/g.gr", PATH)
    assert [m.name for m in read_maps(folder)] == ["g"]


@pytest.mark.parametrize("pack", [zip_of, tar_of])
def test_no_path_leads_out_of_the_temporary_folder(write, scratch, tmp_path, pack):
    names = ["../../up.gr", f"{tmp_path}/rooted.gr", "C:\\drive.gr", "new\nline.gr"]
    maps = read_maps(write("odd.bin", pack(dict.fromkeys(names, PATH))))
    assert sorted(m.name for m in maps) == ["drive", "new_line", "rooted", "up"]
    assert [path.name for path in (*tmp_path.iterdir(), *scratch.iterdir())] == ["odd.bin"]


def test_links_are_not_followed(write, tmp_path, caplog):
    private = write("private/p.gr", "p tww 9 0\n")
    with tarfile.open(tmp_path / "links.tar", "w") as archive:
        for name, kind, target in (("s.gr", tarfile.SYMTYPE, private), ("h.gr", tarfile.LNKTYPE, private)):
            (link := tarfile.TarInfo(name)).type, link.linkname = kind, str(target)
            archive.addfile(link)
        archive.add(write("g.gr", PATH), "g.gr")
    with zipfile.ZipFile(tmp_path / "links.zip", "w") as archive:
        (link := zipfile.ZipInfo("sub")).external_attr = 0o120777 << 16
        archive.writestr(link, str(private.parent))
        archive.writestr("sub/p.gr", PATH)
    assert read_map(tmp_path / "links.tar") == read_map(tmp_path / "links.zip") == graph("12 23", 3)
    assert private.read_text() == "p tww 9 0\n"
    assert "links.tar passed over: 2" in caplog.text


def _locked():
    content = bytearray(zip_of({"g.gr": PATH}))
    content[content.index(b"PK\1\2") + 8] |= 1
    return bytes(content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zip_of({"g.gr": PATH})[:-30], "damaged or cut short"),
        (tar_of({"a.gr": PATH, "b.gr": PATH})[:1024], "damaged or cut short"),
        (gzip.compress(tar_of({"g.gr": PATH}))[:-9], "damaged or cut short"),
        (zip_of(LITTER), "holds no files"),
        (zip_of({"g.gr": PATH, "../g.gr": PATH}), "holds 'g.gr' twice"),
        (_locked(), "password"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_archive_is_refused(read, scratch, content, message):
    with pytest.raises(InputError, match=f"bad.bin: .*{message}"):
        read(content, "bad.bin")
    assert list(scratch.iterdir()) == []


def test_all_layers_and_members_share_one_limit(read, scratch, monkeypatch):
    monkeypatch.setattr(limits, "FREELY_UNPACKED_BYTES", 1_000_000)
    harmless = gzip.compress(b"\n" * 900_000)
    for bomb in (zip_of({"a": b"\n" * 2_000_000}), lzma.compress(tar_of({f"{k}.gz": harmless for k in range(9)}))):
        with pytest.raises(LimitError, match="times its size"):
            read(bomb)
    assert list(scratch.iterdir()) == []


@pytest.mark.parametrize("limit", ["MAX_MEMBERS", "MAX_LAYERS", "MAX_FOLDER_LEVELS"])
def test_each_limit_on_archives_is_kept(read, monkeypatch, limit):
    content = gzip.compress(zip_of({"in.zip": zip_of({"a/b/g.gr": PATH, ".hidden": ""})}))
    monkeypatch.setattr(archives, limit, 3)
    assert len(read(content)) == 3
    monkeypatch.setattr(archives, limit, 2)
    with pytest.raises(LimitError, match="limit of 2"):
        read(content)
