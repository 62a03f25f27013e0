"""Sphinx's settings. The source is the repository as it stands, and the article is the first page."""

import os
import re
from pathlib import Path

import bredge

project = html_title = "bredge"
release = bredge.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode"]
root_doc = "docs/article"
include_patterns = [
    "README.md",
    "CHANGELOG.md",
    "docs/*.md",
    "docs/site/*.rst",
    "data/README.md",
    "notebooks/executed/*.ipynb",
]

nb_execution_mode = "off"
nb_render_markdown_format = "myst"  # the verdicts are tables
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_use_ivar = True
napoleon_use_rtype = False  # a result's type and its description share a line
default_role = "py:obj"  # a link if the name is that of an entry, and otherwise code

html_theme = "furo"
html_show_copyright = False
html_static_path = ["style.css", "search.js"]
html_js_files = ["search.js"]
html_css_files = ["style.css"]
if mathjax := os.environ.get("BREDGE_MATHJAX"):  # a copy of MathJax, for reading without a network
    html_static_path.append(str(Path(mathjax).resolve()))
    mathjax_path = "tex-svg.js"

CONTENTS = {
    "The project": ["The article <self>", "README", "docs/replication", "docs/gallery"],
    "Manual": [
        "docs/commands",
        "docs/your-network",
        "docs/library",
        "docs/site/reference",
        "data/README",
        "docs/performance",
        "CHANGELOG",
        "docs/developing",
    ],
    "The paper": [
        "notebooks/executed/start_here",
        "notebooks/executed/fig*",
        "notebooks/executed/gnutella_locator",
        "notebooks/executed/two_replicas",
    ],
    "Beyond the paper": ["notebooks/executed/beyond_*", "notebooks/executed/your_network"],
}


def add_contents(app, name, source):
    if name == root_doc:
        for caption, pages in CONTENTS.items():
            listed = "\n".join(page if "<self>" in page else f"/{page}" for page in pages)
            source[0] += f"\n```{{toctree}}\n:hidden:\n:glob:\n:caption: {caption}\n\n{listed}\n```\n"


def link_to_source_pages(app, name, source):
    """A link to a module would download it, although the site has a page that shows it."""
    top = "../" * name.count("/")
    link = r"\[([^\]]+)\]\((?:\.\./)*src/(\S+)\.py\)"
    source[0] = re.sub(link, rf'<a href="{top}_modules/\2.html">\1</a>', source[0])


SYMBOL = re.compile(
    r"(?<![\w`])(?:[ΣΠ]_(?:\{[^}]*\}|ν)|(?:[abgknpx]|g̃)_(?:[01cijktν]|ij)(?:\^\([ij]\))?)(?![\w`])"
)
CODE = re.compile(r"(``.+?``|>>>(?:.+\n?)+)")  # a literal, or an example with its answers
TEX = {"Σ": r"\sum", "Π": r"\prod", "g̃": r"\tilde g", "∈": r"\in ", "∂": r"\partial ", "∖": r"\setminus "}
TEX |= {"ℓ": r"\ell ", "ν": r"\nu", "_ij": "_{ij}", "^(i)": "^{(i)}", "^(j)": "^{(j)}"}


def as_formula(symbol):
    tex = symbol[0]
    for plain, command in TEX.items():
        tex = tex.replace(plain, command)
    return rf"\ :math:`{tex}`\ "


def typeset_symbols(app, what, name, obj, options, lines):
    """The docstrings write g_j^(i) plainly, for those who read the source."""
    text = "\n".join(lines)
    if ".. math::" not in text:
        pieces = CODE.split(text)  # prose and code, in turn
        pieces[::2] = [SYMBOL.sub(as_formula, prose) for prose in pieces[::2]]
        lines[:] = "".join(pieces).split("\n")


def mend_links(app, what, name, obj, options, lines):
    """A returned type links to its class, in whichever module. The field `bredge` is not the package."""
    for i, line in enumerate(lines):
        line = re.sub(r"^:returns: \*([A-Z]\w+)\*", r":returns: :py:class:`.\1`", line)
        lines[i] = re.sub(r"(?<!`)`bredge`", "``bredge``", line)


def setup(app):
    app.connect("autodoc-process-docstring", mend_links)
    app.connect("autodoc-process-docstring", typeset_symbols)
    app.connect("source-read", add_contents)
    app.connect("source-read", link_to_source_pages)
