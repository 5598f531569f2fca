"""A small, valid file of each format, and ways to look at a map."""

import io
import tarfile
import zipfile

import numpy as np
import openpyxl

from pvrgraph import SymmetricMap


def listed(m):
    """Return the pairs that are not the default, as {"x y": label}."""
    return {" ".join(sorted((x, y))): label for x, y, label in m.pairs(m.default)}


def noted(m, words):
    return any(words in note for note in m.notes)


def graph(edges, size, start=1):
    elements = [str(number) for number in range(start, start + size)]
    return SymmetricMap.from_pairs([(*edge, "edge") for edge in edges.split()], "non-edge", elements)


def npy(array, **options):
    np.save(file := io.BytesIO(), array, **options)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def _as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def zip_of(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def tar_of(members):
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w") as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(_as_bytes(content))
            archive.addfile(member, io.BytesIO(_as_bytes(content)))
    return file.getvalue()


def orthoxml(groups, **species):
    """Genes are numbered from 1 in the order given."""
    numbers = iter(range(1, 10**6))
    declared = "".join(
        f'<species name="{name}"><database><genes>\n'
        + "".join(f'<gene id="{next(numbers)}" protId="{gene}"/>\n' for gene in genes.split())
        + "</genes></database></species>\n"
        for name, genes in species.items()
    )
    return f'<orthoXML xmlns="http://orthoXML.org/2011/">\n{declared}<groups>\n{groups}\n</groups></orthoXML>\n'


def group(kind, *members, id=None):
    inside = "".join(f'<geneRef id="{member}"/>' if isinstance(member, int) else member for member in members)
    return f"<{kind}logGroup{'' if id is None else f' id={id!r}'}>{inside}</{kind}logGroup>"


def graphml(body, default="undirected", keys=""):
    return (
        f'<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{keys}\n'
        f'<graph edgedefault="{default}">\n{body}\n</graph></graphml>\n'
    )


PROTEINORTHO = (
    "# file_a\tfile_b\n# a\tb\tevalue_ab\tbitscore_ab\tevalue_ba\tbitscore_ba\n"
    "# cat.faa\tdog.faa\n# 1e-9\t40\t1e-9\t40\nW1\tW1\t1e-9\t40\t1e-9\t40\nc2\td2\t0.0\t9\t0.0\t9\n"
    "# cat.faa\teel.faa\t1e-9\t40\t1e-9\t40\nc2\te2\t1e-9\t40\t1e-9\t40\n"
)
OMA = "# Format: Protein 1<tab>Protein 2<tab>...\n1\t1\ta 1|x\tb1\t1:many\t7\n1\t2\ta 1|x\tb2\t1:many\t\n"

TEXTS = {
    "pairs.csv": 'x,y,label\nanna,bert,blue\nanna,"carl, jr",red\nbert,"carl, jr",blue\n',
    "edges.txt": "# a path\n1 2\n2 3\n3 4\n",
    "out.tribes": "% sym signed\n% 2 4 4\n1\t2\t1\n1\t3\t-1\n",
    "matrix.csv": ",ant,bee,cat\nant,0,1.5,2\nbee,1.5,0,2\ncat,2,2,0\n",
    "scores": "# scores\n   A  R  *\nA  4 -1 -4\nR -1  5 -4\n* -4 -4  1\n",
    "taxa.dist": "   3\nMouse     \nSquir Monk  1.7\nLemur       2.0\n  1.1\n",
    "run.proteinortho-graph": PROTEINORTHO,
    "A__v__B.tsv": "Orthogroup\tA\tB\r\nOG1\ta1, a2\tb1\r\nOG1\ta3\tb2, b3\r\n",
    "A-B.txt": OMA,
    "hogs.orthoxml": orthoxml(group("ortho", 1, group("para", 2, 3), id="H1"), cat="c1", dog="d1 d2"),
    "tree.nhx": "((a:0.1[&&NHX:S=cat],'b c':1e-3)n1:0.2[&&NHX:D=Y],d)[&&NHX:D=N];\n",
    "g.gr": "c a path\np tww 5 3\n1 2\n2 3\n3 4\n",
    "g.col": "p edge 5 3\ne 1 2\ne 2 3\ne 3 4\n",
    "g.g6": "DQc\n",
    "g.s6": ":Fa@x^\n",
    "g.graph": "% weighted\n4 2 1\n2 5\n1 5 4 7\n\n2 7\n",
    "g.mtx": "%%MatrixMarket matrix coordinate real symmetric\n4 4 2\n2 1 1.5\n3 2 2\n",
    "dense.mtx": "%%MatrixMarket matrix array integer symmetric\n3 3\n0\n1\n2\n0\n3\n0\n",
    "g.gml": 'graph [\n node [ id 1 label "a&amp;b" ]\n node [ id 2 label "c" ]\n edge [ source 1 target 2 w 3 ]\n]\n',
    "g.graphml": graphml('<node id="a"/><node id="b"/><node id="c"/>\n<edge source="a" target="b"/>'),
    "exported.csv": "x,y,label,default_label,species_x,species_y\na,b,red,none,cat,dog\nb,c,none,none,dog,\n",
    "exported.matrix.csv": "pvrgraph matrix with the default label no,a,b\na,cat,yes\nb,yes,\n",
}
BINARIES = {
    "array.npy": npy(np.array([[0, 1.5, 2], [1.5, 0, 2], [2, 2, 0]])),
    "book.xlsx": workbook(pairs=[["x", "y", "label"], ["a", "b", 1], ["a", "c", 2], ["b", "c", 1]]),
}
FILES = {name: text.encode() for name, text in TEXTS.items()} | BINARIES
