"""Sphinx's settings. The source is the repository as it stands, and the README is the first page."""

import os
from pathlib import Path

import bredge

project = html_title = "bredge"
release = bredge.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode"]
root_doc = "README"
include_patterns = [
    "README.md",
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
default_role = "code"

html_theme = "furo"
html_show_copyright = False
html_static_path = ["style.css"]
html_css_files = ["style.css"]
if mathjax := os.environ.get("BREDGE_MATHJAX"):  # a copy of MathJax, for reading without a network
    html_static_path.append(str(Path(mathjax).resolve()))
    mathjax_path = "tex-svg.js"

CONTENTS = {
    "The paper": [
        "notebooks/executed/start_here",
        "notebooks/executed/fig*",
        "notebooks/executed/gnutella_locator",
        "notebooks/executed/two_replicas",
        "docs/replication",
        "docs/gallery",
    ],
    "Beyond the paper": ["notebooks/executed/beyond_*", "notebooks/executed/your_network"],
    "Manual": ["docs/*", "data/README", "docs/site/*"],
}


def add_contents(app, name, source):
    if name == root_doc:
        for caption, pages in CONTENTS.items():
            listed = "\n".join(pages)
            source[0] += f"\n```{{toctree}}\n:hidden:\n:glob:\n:caption: {caption}\n\n{listed}\n```\n"


def setup(app):
    app.connect("source-read", add_contents)
