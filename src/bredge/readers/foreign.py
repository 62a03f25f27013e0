"""Formats that we know and do not read. Left unnamed, many would pass for a list of edges."""

import re

ADVICE = "save the network as a list of edges, or as GraphML"
_BINARY = {
    b"\xd0\xcf\x11\xe0": "Excel's old format (xls)",
    b"\x93NUMPY": "NumPy's format (npy)",
    b"\x89HDF": "HDF5",
    b"PAR1": "Parquet",
    b"ARROW1": "Arrow or Feather",
    b"MATLAB": "MATLAB's format",
    b"SQLite format": "SQLite",
    b"RDX": "R's data format",
    b"X\n\0\0": "R's data format",
    b"\xe2\x9b\xbe gt": "graph-tool's format",
    b"7z\xbc\xaf": "7-Zip",
    b"Rar!": "RAR",
    b"%PDF": "PDF",
    **{bytes([0x80, protocol]): "Python's pickle" for protocol in range(2, 6)},
}
BY_EXTENSION = {
    "dot": "Graphviz DOT",
    "gv": "Graphviz DOT",
    "lgl": "LGL",
    "tgf": "Trivial Graph Format (TGF)",
    "gdf": "GDF",
    "metis": "METIS",
    "g6": "graph6",
    "s6": "sparse6",
    "xgmml": "XGMML",
}
_BY_CONTENT = {
    "UCINET DL": r"(?i)\A\s*dl\b[\s,]*(n|nr|nc|nm)\s*[= ]\s*\d",
    "DIMACS": r"\A(c\b.*\n|\s*\n)*p\s+[a-z]+\s+\d+\s+\d+\s*\n",
    "Graphviz DOT": r"(?s)\A(\s*(/\*.*?\*/|//[^\n]*\n|#[^\n]*\n))*+\s*(strict\s+)?(di)?graph\b[^\n\[]*\s*\{",
    "GDF": r"(?i)\A\s*(nodedef|edgedef)>",
    "LGL": r"\A(# \S+\n([^#\s]\S*( [-+.\de]+)?\n)+){2}# \S+\n",
    "LEDA": r"\A(#.*\n)*LEDA\.GRAPH",
    "Tulip": r"\A\s*\(tlp\b",
    "Netdraw VNA": r"(?i)\A\s*\*(node|tie) data",
    "graph6": r"\A>>(graph6|sparse6|digraph6)<<",
    "A MATPOWER case": r"\A(%.*\n|\s*\n)*function\s+mpc\b",
    "The Harwell–Boeing format": r"(?i)\A.*\n.*\n[rpci][surhz][ae]\s+\d+\s+\d+.*\n\s*\(\d+I\d+\)",
}


def refuse_binary(data: bytes) -> None:
    is_text = data[:2000].isascii() and b"\0" not in data[:2000]  # PAR1 is also the name of a gene
    for magic, name in _BINARY.items():
        if data.startswith(magic) and not is_text:
            raise ValueError(f"{name} is not read; {ADVICE}")


def refuse_text(data: bytes) -> None:
    start = data[:20_000].decode(errors="replace")
    names = [name for name, pattern in _BY_CONTENT.items() if re.match(pattern, start)]
    if _is_tgf(data):
        names.append(BY_EXTENSION["tgf"])
    if names:
        raise ValueError(
            f"{names[0]} is not read; {ADVICE}. If it is such a list, set the format option to edgelist"
        )


def _is_tgf(data: bytes) -> bool:
    """A row for each node, a lone #, and then edges between those nodes."""
    if b"#" not in data or data.count(b"\n#") != 1 or data.startswith(b"#"):
        return False
    above, mark, below = data.partition(b"\n#\n")
    nodes = [line.split()[0] for line in above.splitlines() if line.strip()]
    ends = {word for line in below.splitlines() for word in line.split()[:2]}
    return bool(mark and ends) and len(set(nodes)) == len(nodes) and ends <= set(nodes)
