"""The formats of graphs, in the order in which they get to recognize a file."""

from ..format_record import Format
from . import dimacs, gexf, gml, graph6, graphml, matrix_market, metis, pajek
from .lists import adjacency, edge_dicts, lgl, sif, tgf

# fmt: off
GRAPH_FORMATS = (
    Format("graphml", "GraphML", ".graphml", "", "label columns bins",
           graphml.read, graphml.recognize, unmistakable=True),
    Format("gexf", "GEXF, as Gephi writes it", ".gexf", "", "label columns bins",
           gexf.read, gexf.recognize, unmistakable=True),
    Format("matrix-market", "Matrix Market, coordinate or array", ".mtx .mm", "", "label bins",
           matrix_market.read, matrix_market.recognize),
    Format("gml", "GML", ".gml", "", "label columns bins", gml.read, gml.recognize),
    Format("pajek", "Pajek network or project", ".paj .pajek", "net", "label columns bins",
           pajek.read, pajek.recognize, unmistakable=True),
    Format("dimacs", "DIMACS graph", ".col .clq .dimacs", "", "label bins", dimacs.read, dimacs.recognize),
    Format("pace", "PACE challenge graph", ".gr", "", "label bins", dimacs.read),
    Format("metis", "METIS graph", ".graph .metis", "", "label bins", metis.read, metis.recognize),
    Format("graph6", "graph6, sparse6 or digraph6, a graph per line", ".g6 .s6 .d6", "sparse6 digraph6", "",
           graph6.read, graph6.recognize),
    Format("networkx", "Edge list of networkx, with a dictionary for each edge", "", "", "label bins separator",
           edge_dicts.read, edge_dicts.recognize),
    Format("multiline-adjlist", "Multiline adjacency list of networkx", "", "", "label bins separator",
           edge_dicts.read_multiline, edge_dicts.recognize_multiline),
    Format("tgf", "Trivial Graph Format", ".tgf", "", "label columns bins", tgf.read, tgf.recognize),
    Format("lgl", "Large Graph Layout", ".lgl", "", "label bins", lgl.read, lgl.recognize),
    Format("sif", "Cytoscape's simple interaction format", ".sif", "", "label columns bins header separator",
           sif.read, sif.recognize),
    Format("adjacency", "Adjacency list: a vertex and its neighbours on each line", ".adjlist", "", "separator",
           adjacency.read, adjacency.recognize),
)
# fmt: on
