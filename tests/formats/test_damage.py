"""Damaged and oversized input gets a `PvrError`, and nothing else."""

import gzip
import io
import random
import subprocess
import sys
import zipfile

import pytest
from numpy.lib import format as npy_format

from pvrgraph import InputError, LimitError, PvrError, read_maps
from pvrgraph.core import limits
from pvrgraph.formats.registry import FORMATS
from tests.formats import samples
from tests.formats.graphs import graph_samples
from tests.formats.orthology import orthology_samples
from tests.formats.samples import TEXTS, graphml, group, orthoxml, tar_of, zip_of
from tests.formats.tables import table_samples
from tests.formats.trees import tree_samples

ROUNDS = 60
_SAMPLES = {
    **samples.FILES,
    **graph_samples.FILES,
    **orthology_samples.FILES,
    **table_samples.FILES,
    **tree_samples.FILES,
    "overlap.nwk": "((cat_1:1,cat_2:1)n1,dog_1,eel_1);",
    "run.zip": zip_of({"Orthologues/A__v__B.tsv": TEXTS["A__v__B.tsv"], "g.gr": TEXTS["g.gr"]}),
    "graphs.tar": tar_of({"g.gr": TEXTS["g.gr"]})[:2048],
}
FILES = {name: content.encode() if isinstance(content, str) else content for name, content in _SAMPLES.items()}
NEEDS = {"overlap.nwk": {"species_overlap": "species_gene"}}
KNOW_THEIR_END = ("xml", "ml", ".gexf", ".json", ".gr", ".col", ".mtx", ".graph", ".emf", "family.nex")

PIECES = [
    *(bytes([byte]) for byte in b"\n\r\t ,;:\"'()[]<>&#%=-.~?0129\x00\xff"),
    *(b"99999", b"9" * 5000, b"1e999999", b"nan", b"inf", b"\xc2\xb2", b"\xd9\xa3", b"\xef\xbb\xbf", b"\n\n", b",,"),
]
OPTIONS = [
    *[{}] * 6,
    *({"on_conflict": policy} for policy in ("min", "mean", "join", "drop")),
    *({"bins": 2}, {"bins": 3, "on_conflict": "mean"}, {"label": "3"}, {"label": "w"}, {"columns": "1,2"}),
    *({"default_label": "0"}, {"header": True}, {"header": False}, {"merge": True}, {"format": "matrix"}),
]


def damaged(content, rng):
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(content) + 1)
        end = start + rng.choice([0, 0, 1, 1, 3, 12, len(content)])
        other = rng.randrange(len(content) + 1)
        content = content[:start] + rng.choice([b"", rng.choice(PIECES), content[other : other + 9]]) + content[end:]
    return content


def read_or_refuse(path, **options):
    """Return the maps of a file, each checked to be whole; or None if it is refused with a message that names it."""
    try:
        maps = list(read_maps(path, **options))
    except PvrError as error:
        assert str(error).startswith(str(path))
        return None
    for m in maps:
        assert len(set(m.elements)) == len(m) > 0
        assert sum(m.label_counts().values()) == len(m) * (len(m) - 1) // 2
    return maps


@pytest.mark.parametrize("name", FILES)
def test_damage_gives_only_pvr_errors(write, name):
    assert read_or_refuse(write(name, FILES[name]), **NEEDS.get(name, {}))
    rng = random.Random(name)
    outcomes = [
        read_or_refuse(write(name, damaged(FILES[name], rng)), **NEEDS.get(name, {}) | rng.choice(OPTIONS))
        for _ in range(ROUNDS)
    ]
    assert None in outcomes, "no damage was noticed"


def test_each_format_reads_some_sample_and_gives_only_pvr_errors_on_the_others(write):
    paths, rng = [write(name, content) for name, content in FILES.items()], random.Random(1)
    for known in FORMATS:
        for path in rng.sample(paths, 12):
            read_or_refuse(path, format=known.name)
        assert any(read_or_refuse(path, format=known.name) for path in paths), f"{known.name} has no sample"


@pytest.mark.parametrize("name", [name for name in FILES if name.endswith(KNOW_THEIR_END)])
def test_a_file_that_is_cut_short_gives_no_other_map(write, name):
    content = FILES[name]
    whole = read_or_refuse(write(name, content))
    ends = [place + 1 for place, byte in enumerate(content.rstrip()) if byte == 10]
    for end in ends[1:][:: len(ends) // 12 + 1]:
        assert read_or_refuse(write(name, content[:end])) in (None, whole)


@pytest.mark.parametrize("name", ["g.graphml", "hogs.orthoxml"])
def test_xml_entities_are_neither_expanded_nor_fetched(read, write, name):
    secret = write("secret.txt", "secret")
    body = TEXTS[name].removeprefix('<?xml version="1.0"?>\n').replace('"c"', '"&e;"').replace('"c1"', '"&e;"')
    for entity in ('e "boom"', f'e SYSTEM "{secret.as_uri()}"', f'% e SYSTEM "{secret.as_uri()}"'):
        with pytest.raises(InputError, match="line 1: it has the XML entity 'e'"):
            read(f"<!DOCTYPE x [<!ENTITY {entity}>]>\n{body}", name)


def test_nesting_100_000_deep_is_read(read):
    depth = 100_000
    assert len(read("(" * depth + "a,b)D" + ")" * (depth - 1) + ";")) == 2
    assert (
        len(read(orthoxml("<paralogGroup>" * depth + group("ortho", 1, 2) + "</paralogGroup>" * depth, s="a b"))) == 2
    )
    assert len(read("graph [ node [ id 1 ] " + "x [ " * depth + "]" * depth + "]")) == 1


@pytest.mark.parametrize(
    ("limit", "text"),
    [
        ("MAX_NESTING", "(" * 30 + "a,b"),
        ("MAX_NESTING", "graph [ " + "x [ " * 30),
        ("MAX_NESTING", graphml("<x>" * 30)),
        ("MAX_LINE_CHARACTERS", "a,b\n" + "c" * 30),
        ("MAX_NAME_BYTES", "a," + "é" * 11),
        ("MAX_NAME_BYTES", "a,b," + "c" * 21),
        ("MAX_ELEMENTS", "".join(f"a,b{k}\n" for k in range(30))),
        ("MAX_LISTED_PAIRS", "a,b\n" * 30),
        ("MAX_UNPACKED_BYTES", gzip.compress(b"a,b\n" * 30, mtime=0)),
        ("MAX_DECLARED_GENES", orthoxml("", cat="g " * 30)),
    ],
    ids=lambda value: value[:20],
)
def test_each_limit_is_kept(read, monkeypatch, limit, text):
    monkeypatch.setattr(limits, limit, 20)
    with pytest.raises(LimitError, match=r"input\.txt: .*limit of 20"):
        read(text)


def _huge_npy():
    header = {"descr": "<f8", "fortran_order": False, "shape": (2 * 10**9, 2 * 10**9)}
    npy_format.write_array_header_1_0(file := io.BytesIO(), header)
    return file.getvalue()


def _huge_workbook():
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(limits.FREELY_UNPACKED_BYTES + 1))
    return file.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory with RLIMIT_AS")
def test_small_files_that_imply_billions_are_refused_under_a_memory_cap(write):
    many = [f"g{k}" for k in range(100_000)]
    files = {
        "a.gr": "p tww 2000000000 0\n",
        "b.col": "p edge 9 2000000000\n",
        "c.graph": "2000000000 0\n",
        "d.mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n2000000000 2000000000 0\n",
        "e.mtx": "%%MatrixMarket matrix array real general\n9000000 9000000\n",
        "f.g6": "~~@vLO??\n",
        "g.s6": ":~~@vLO??\n",
        "h.phy": "2000000000\na 0\n",
        "i.npy": _huge_npy(),
        "out.konect": "% sym unweighted\n% 1 2000000000 2000000000\n1 2\n",
        "j.csv": "," + ",".join(many) + "\ng0,0\ng1,1\n",
        "k.nhx": "(" * 99_999 + "a," + ")D,".join(many[1:]) + ")D;",
        "l.orthoxml": orthoxml(group("para", *range(1, 70_001)), cat=" ".join(many[:70_000])),
        "A__v__B.tsv": f"Orthogroup\tA\tB\nOG1\t{', '.join(many)}\t{', '.join(many)}\n",
        "m.csv.gz": gzip.compress(b"\n" * 10**7) * 200,
        "n.xlsx": _huge_workbook(),
    }
    script = (
        "import resource, sys; resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30)); import pvrgraph;"
        "print(list(pvrgraph.read_maps(sys.argv[1:], on_error=lambda error: print(type(error).__name__, error))))"
    )
    paths = [write(name, content) for name, content in files.items()]
    result = subprocess.run([sys.executable, "-c", script, *paths], capture_output=True, text=True, check=True)
    *errors, maps = result.stdout.splitlines()
    assert maps == "[]"
    for path, error in zip(paths, errors, strict=True):
        assert error.startswith(f"LimitError {path}") and "past the limit" in error
