"""Which folder the results of `bredge reproduce` go to. Only the reference data belong in a clone."""

from pathlib import Path

from bredge.workflow import store
from bredge.workflow.folders import HOME, is_checkout, prepare

CUSTOM = Path("runs", "custom")  # for a user's own parameters and notebooks
CHANGED = Path("runs", "changed")  # for a standard run that does not give the reference data


def of_command(out: Path | None, variant: str, refresh: bool) -> Path:
    """Only the standard run, with an empty `variant`, may write into a checkout."""
    if out is None and is_checkout(HOME):
        out = HOME / "runs" / variant if variant else HOME
    out = (out or Path("runs", variant or "full")).expanduser().resolve()
    if variant and is_checkout(out):
        raise ValueError(
            "a quick run, or one with changed parameters or another style, may not overwrite the committed "
            "results; choose another --out"
        )
    if refresh and not is_checkout(out):
        raise ValueError(
            "--refresh needs a checkout, and goes with neither --quick, -p, --sweep, --style, --no-titles, "
            "--notebooks nor --out"
        )
    store.read_manifest(out)
    prepare(out)
    return out


def of_notebook(name: str, out: Path, refresh: bool) -> Path:
    """One that has no reference data stays out of a clone's results, until a refresh adopts it."""
    is_a_guest = is_checkout(out) and not refresh and name not in store.read_manifest(out)
    return out / CUSTOM if is_a_guest else out
