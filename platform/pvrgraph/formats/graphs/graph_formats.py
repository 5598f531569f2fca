"""The formats of graphs, in the order in which they get to recognize a file."""

from ..format_record import Format
from . import dimacs, gml, graph6, graphml, matrix_market, metis

# fmt: off
GRAPH_FORMATS = (
    Format("graphml", "GraphML", ".graphml", "", "label columns bins",
           graphml.read, graphml.recognize, unmistakable=True),
    Format("matrix-market", "Matrix Market, coordinate or array", ".mtx .mm", "", "label bins",
           matrix_market.read, matrix_market.recognize),
    Format("gml", "GML", ".gml", "", "label columns bins", gml.read, gml.recognize),
    Format("dimacs", "DIMACS graph", ".col .clq .dimacs", "", "label bins", dimacs.read, dimacs.recognize),
    Format("pace", "PACE challenge graph", ".gr", "", "label bins", dimacs.read),
    Format("metis", "METIS graph", ".graph .metis", "", "label bins", metis.read, metis.recognize),
    Format("graph6", "graph6, sparse6 or digraph6, a graph per line", ".g6 .s6 .d6", "sparse6 digraph6", "",
           graph6.read, graph6.recognize),
)
# fmt: on
