"""What takes the place of results on Gnutella, when its file cannot be had."""

import os
from typing import Any

from IPython.display import Markdown, display

from bredge import _variables
from bredge.readers.gnutella import HOW_TO_SUPPLY, UnavailableError
from bredge.tables import Tables
from bredge.workflow import store
from bredge.workflow.folders import HOME


def stored_tables(
    notebook: str, changed: list[str], error: UnavailableError, optional: bool
) -> tuple[Tables, dict[str, Any]]:
    """The notebook's stored tables, unless parameters were `changed`; and what the manifest is to say."""
    cause = f"{error} {HOW_TO_SUPPLY}"
    if _variables.STRICT in os.environ:
        raise UnavailableError(cause) from None
    entry = store.read_manifest(HOME).get(notebook, {})
    if "gnutella_tables" in entry and not changed:
        note = f"The Gnutella results were not recomputed, but redrawn from stored tables. {cause}"
        made_with = entry.get("stored_with", {key: entry[key] for key in ("parameters", "versions")})
        display(Markdown(f"> **{note}** The stored tables were made with `{made_with['parameters']}`."))
        tables = store.read_tables(HOME / "data" / notebook, entry["gnutella_tables"])
        return tables, {"recomputed": False, "note": note, "stored_with": made_with}

    if changed:
        cause = f"Our stored tables cannot stand in, since you changed {', '.join(changed)}. {cause}"
    if not optional:
        raise UnavailableError(cause) from None
    note = f"Gnutella was left out. {cause}"
    display(Markdown(f"> **{note}**"))
    return {}, {"note": note}
