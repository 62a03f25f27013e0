"""The site and the report of `bredge analyze` in headless Chromium, from a phone to a wide screen."""

import os
import shutil
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from commands import ROOT, bredge

pytestmark = [pytest.mark.exhaustive, pytest.mark.xdist_group("browser")]
LINES = """cells => cells.map(cell => {
    const text = document.createRange();
    text.selectNodeContents(cell);
    return new Set([...text.getClientRects()].map(x => x.bottom)).size
})"""
WIDTHS = pytest.mark.parametrize("width", [400, 1366, 1440, 1920])
PAGES = [
    "docs/article",
    "docs/replication",
    "docs/commands",
    "docs/gallery",
    "docs/site/reference",
    "README",
    "notebooks/executed/start_here",
    "notebooks/executed/beyond_directed",
]
OVERHANG = "document.documentElement.scrollWidth - document.documentElement.clientWidth"
UNRENDERED = "[...document.querySelectorAll('.math')].filter(x => !x.querySelector('mjx-container')).length"


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or pytest.skip("needs chromium on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, ignore_default_args=["--hide-scrollbars"])


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """A copy in which the site has been built, so that the user's own stays as it is."""
    pytest.importorskip("myst_nb")
    if not os.environ.get("BREDGE_MATHJAX"):
        pytest.skip("needs a copy of MathJax in BREDGE_MATHJAX")
    copy = tmp_path_factory.mktemp("site") / "clone"
    shutil.copytree(ROOT, copy, ignore=lambda folder, _: unwanted(folder))
    subprocess.run([sys.executable, copy / "docs" / "site" / "build.py"], check=True)
    return copy


@pytest.fixture(scope="module")
def site(clone):
    """Its address."""
    handler = partial(SimpleHTTPRequestHandler, directory=clone / "site")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def unwanted(folder):
    return [".git", ".ci", ".venv", "runs", "earlier", "site"] if folder == str(ROOT) else []


@pytest.fixture
def visit(browser):
    page = browser.new_page()

    def visit(address, width=1366):
        page.set_viewport_size({"width": width, "height": 900})
        page.goto(address)
        page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        return page

    yield visit
    page.close()


@WIDTHS
@pytest.mark.parametrize("name", PAGES)
def test_a_page_fits_the_window_and_its_formulas_are_rendered(site, visit, name, width):
    page = visit(f"{site}/{name}.html", width)
    assert page.evaluate(OVERHANG) == 0
    assert page.evaluate(UNRENDERED) == 0 and not page.locator("[data-mjx-error]").count()
    if width > 400:
        contents = page.locator(".toc-drawer").bounding_box()
        assert contents["x"] + contents["width"] <= width


def test_a_build_adds_only_the_site_to_the_clone(clone):
    assert {x.name for x in clone.glob("[!.]*")} - {x.name for x in ROOT.iterdir()} <= {"site"}


CUT_OFF = "boxes => boxes.filter(x => x.scrollWidth > x.clientWidth + 1).map(x => x.innerText.slice(0, 40))"
EQUATIONS = "div.math, div.math > mjx-container"
VERDICTS = ".cell_output .table-wrapper:has-text('Verdict')"
NOTEBOOKS = [f"notebooks/executed/{x.stem}" for x in sorted(ROOT.glob("notebooks/executed/*.ipynb"))]


@pytest.mark.parametrize("name", ["docs/article", *NOTEBOOKS])
def test_no_equation_is_cut_off_on_a_laptop_and_no_verdict_on_a_phone(site, visit, name):
    page = visit(f"{site}/{name}.html", 1366)
    assert (
        page.locator(EQUATIONS).evaluate_all(CUT_OFF) == [] and not page.locator("[data-mjx-error]").count()
    )
    assert visit(f"{site}/{name}.html", 400).locator(VERDICTS).evaluate_all(CUT_OFF) == []


def test_an_equation_or_a_verdict_that_is_cut_off_would_be_noticed(site, visit):
    page = visit(f"{site}/notebooks/executed/fig08_large_degree.html", 400)
    page.add_style_tag(content=".content { width: 12em } td { min-width: 30em }")
    assert page.locator(EQUATIONS).evaluate_all(CUT_OFF) and page.locator(VERDICTS).evaluate_all(CUT_OFF)


def test_a_page_that_is_too_wide_or_lacks_mathjax_would_be_noticed(site, visit):
    page = visit(f"{site}/docs/article.html")
    page.add_style_tag(content=".content { width: 58em }")
    assert page.evaluate(OVERHANG) > 0
    page.route("**/tex-svg.js*", lambda request: request.abort())
    assert visit(f"{site}/docs/article.html").evaluate(UNRENDERED) > 0


def test_search_results_show_no_tex(site, visit):
    page = visit(f"{site}/search.html?q=threshold")
    page.wait_for_function("document.querySelector('.search-summary')?.innerText.includes('finished')")
    page.wait_for_load_state("networkidle")
    found = " ".join(page.locator("p.context").all_inner_texts())
    assert "p_c" in found and "\\" not in found


def test_the_manual_is_in_sight_and_the_equations_open_as_a_page(site, visit):
    page = visit(f"{site}/docs/article.html")
    assert page.locator(".sidebar-tree").get_by_text("Commands").bounding_box()["y"] < 500
    page.get_by_role("link", name="plainly").click()
    assert "def cavity_update" in page.inner_text("article")


@pytest.fixture(scope="module")
def report(collection, tmp_path_factory):
    out = tmp_path_factory.mktemp("report")
    bredge("analyze", collection / "yeast.gexf", "--samples", 100, "--out", out).check_returncode()
    return (out / "report.html").as_uri()


@WIDTHS
def test_the_report_shows_every_column(report, visit, width):
    page = visit(report, width)
    clipped = page.locator(".table").evaluate_all("tables => tables.map(x => x.scrollWidth - x.clientWidth)")
    assert page.evaluate(OVERHANG) == 0 and set(clipped) == {0}
    lines = page.locator("td", has_text="±").evaluate_all(LINES)
    assert lines and set(lines) == {1}  # each value stays with its error
