import pytest

from pvrgraph import InputError
from pvrgraph.formats.foreign import refuse_foreign
from pvrgraph.formats.read_options import ReadOptions
from pvrgraph.formats.text.source import Source


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("<genes>\n<gene>a</gene>\n<gene>b</gene>\n</genes>\n", "XML with the root 'genes'"),
        ('<genes kind="x"\n  version="2">\n', "XML with the root 'genes'"),
        ("<genes>\n<gene>\n<name>\n", "XML with the root 'genes'"),
        ('<?xml version="1.0"?>\n<!-- a\nb -->\n<nex:nexml\n version="0.9"/>', "NeXML"),
        ('<graph label="x" xmlns="http://www.cs.rpi.edu/XGMML"/>', "XGMML"),
        ("\n\n<!DOCTYPE html>\n<html lang=en>\n", "web page"),
        ("<table>\n<tr><td>a</td><td>b</td></tr>\n", "web page"),
        ('{\n "nodes": [],\n "links": []\n}', "a graph in JSON"),
        ('[["a", "b"],\n ["b", "c"]]', "JSON is not read"),
        ("{0: [1, 2], 1: [0]}", "Python dictionary"),
        ('```json\n{\n "tree": {}\n}\n```\n', "JSON with other lines above it, the first being '```json'"),
        ("My network\n\n<graphml>\n<graph/>\n</graphml>\n", "XML with other lines above it"),
        ("// a path\ngraph G\n{\n a -- b\n}", "DOT"),
        ("DL, n=3\nformat = edgelist1\ndata:\n1 2\n", "UCINET"),
        ("*Node data\nID\na\n*Tie data\n", "VNA"),
        ("#header\nLEDA.GRAPH\nstring\n", "LEDA"),
    ],
)
def test_what_is_not_read_is_named(read, text, name):
    with pytest.raises(InputError, match=name):
        read(text)


@pytest.mark.parametrize("name", ["<a>", "<5", "{x}", "[1]", "graph", "dl"])
def test_a_table_that_only_starts_like_one_of_them_is_left_alone(write, name):
    assert refuse_foreign(Source(write("t.csv", f"{name},b\nb,c\n"), ReadOptions())) is None
