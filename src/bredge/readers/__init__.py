"""Stage 1, from files: bytes, then rows or markup, then a network."""

FORMATS = "edgelist", "mtx", "pajek", "gml", "graphml", "gexf"
