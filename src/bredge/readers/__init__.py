"""Stage 1, from files and objects: bytes → table → layout → network.

paths        finds the file
files        picks the format; `text` unpacks and decodes, and `foreign` names what we do not read
options      warns of an option that a format cannot honour
table        splits text into rows and fields, at the character that `separator` finds
header       tells titles, comments and column names from the body
layout       decides what the body is: edges, a matrix or lists of neighbours; `ends` picks the columns
tabular      builds the network from that, with `labels`, `matrices` and `neighbours`
flaws        names the one cell or name that keeps a table from being a square matrix
entries      says which entries of a matrix are edges, and `two_mode` which of its margins are names
sizes        holds the size that a file declares against what was read
audit        asks whether a guessed reading accounts for the table
left_out     names what was not read, and could change the network
objects      applies the same rules to DataFrames and arrays
laws         reads a degree law, and not a network, with `law_texts` for those that are typed

A step that has to guess, and is in doubt, goes on and notes a `Doubt`. Any doubt then ends the reading.
Every other file reads one format that declares its own structure, with the help of `nodes`.
"""

LAYOUTS = "edgelist", "matrix", "adjlist", "sif"
FORMATS = *LAYOUTS, "mtx", "pajek", "gml", "graphml", "gexf", "json", "xlsx"
