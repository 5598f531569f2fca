"""The path ant - bee - cat - dog in each format that names its vertices."""

PATH = {"ant bee": "edge", "bee cat": "edge", "cat dog": "edge"}

FILES = {
    "path.net": '*Vertices 4\n1 "ant" 0.1 0.2\n2 "bee"\n3 cat\n4 "dog"\n*Edges\n1 2 5\n2 3 6 c Blue\n3 4 5\n',
    "path.gexf": '<gexf>\n<graph defaultedgetype="undirected">\n<nodes>\n'
    + "".join(f'<node id="{k}" label="{name}"/>\n' for k, name in enumerate(["ant", "bee", "cat", "dog"]))
    + "</nodes><edges>\n"
    + "".join(f'<edge source="{k}" target="{k + 1}" weight="{5 + k % 2}"/>\n' for k in range(3))
    + "</edges></graph></gexf>\n",
    "path.sif": "bee\tpp\tant\tcat\ncat\tpd\tdog\ndog\n",
    "path.tgf": "1 ant\n2 bee\n3 cat\n4 dog\n#\n1 2 5\n2 3 6\n3 4 5\n",
    "path.lgl": "# bee\nant 5\ncat 6\n# cat\ndog 5\n",
    "path.adjlist": "ant bee\nbee ant cat\ncat bee dog\ndog cat\n",
    "path.lst": "ant: bee\nbee: ant cat\ncat: bee dog\ndog: cat\n",
    "path.edgelist": "ant bee {'weight': 5}\nbee cat {'weight': 6, 'tone': 'red'}\ncat dog {'weight': 5}\n",
    "path.multiline": "bee 2\nant {'weight': 5}\ncat {'weight': 6}\ncat 1\ndog {'weight': 5}\nant 0\n",
}
