"""One function a table, named as in the catalogue."""

from dilworth.reporting.catalogue import TABLES
from dilworth.reporting.run import Run
from dilworth.reporting.table import Table
from dilworth.reporting.tables import beyond, files, kritikakis, tang

_MODULES = {"beyond": beyond, "files": files, "kritikakis": kritikakis, "tang": tang}


def build_table(name: str, run: Run) -> Table:
    return getattr(_MODULES[TABLES[name].module], name)(run)
