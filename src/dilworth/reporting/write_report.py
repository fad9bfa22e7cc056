"""The job that writes the comparison, the claims, the verdict and the report."""

import base64
import json
from pathlib import Path
from typing import Any

import yaml

from dilworth.reporting.catalogue import FIGURES, STAGES, TABLES
from dilworth.reporting.claims import judge_claims
from dilworth.reporting.comparison import Comparison, compare, comparison_csv
from dilworth.reporting.names import case_name, method_name, rounded
from dilworth.reporting.render import MARKS, render
from dilworth.reporting.run import Run
from dilworth.reporting.tables import build_table
from dilworth.reporting.verdict import verdict_lines
from dilworth.support.atomic import write_text

_STAGE_OF = {"counts": "paper", "file_counts": "paper", "real_counts": "real"}


def load_run(folder: Path) -> tuple[Run, dict[str, Any]]:
    """The measurements in a folder of results, and their provenance."""
    provenance = json.loads((folder / "provenance.json").read_text(encoding="utf-8"))
    return Run.read(folder / "measurements.csv", provenance["configuration"]), provenance


def measured_stages(run: Run) -> list[str]:
    present = {_STAGE_OF.get(name, name) for name in run.frame["experiment"].unique()}
    return [stage for stage in STAGES if stage in present]


def _exception_row(cell: Comparison) -> list[str]:
    key, printed, ours = cell[:3]
    what = key.metric.replace("_", " ")
    spread = f" ± {rounded(ours.spread)}" if ours.ok and ours.spread else ""
    return [
        TABLES[key.table].title,
        case_name(key.case),
        what if key.method == "graph" else f"{method_name(key.method)} {what}",
        f"{printed:,.10g}",
        rounded(ours.mean) + spread if ours.ok else "not run",
        "" if cell.deviation is None or not key.is_count else f"{cell.deviation:+.0%}",
        f"{MARKS[cell.verdict]} {cell.verdict}" + (f": {cell.note}" if cell.note else ""),
    ]


def write_report(run: Run, provenance: dict[str, Any], figures: Path, folder: Path) -> None:
    cells, claims, stages = compare(run), judge_claims(run), measured_stages(run)
    verdict = verdict_lines(cells, claims)
    built = {name: build_table(name, run) for stage in stages for name in STAGES[stage].tables}
    tables = {name: table for name, table in built.items() if table.groups}
    pictures = [
        (FIGURES[name], base64.b64encode((figures / f"{name}.png").read_bytes()).decode())
        for stage in stages
        for name in STAGES[stage].figures
    ]
    page = render(
        "report.html",
        verdict=verdict,
        exceptions=[_exception_row(cell) for cell in cells if cell.verdict in MARKS],
        claims=claims,
        tables=tables,
        figures=pictures,
        provenance=provenance,
        configuration=yaml.safe_dump(
            run.config, sort_keys=False, allow_unicode=True, default_flow_style=None
        ),
    )
    write_text(folder / "comparison.csv", comparison_csv(cells))
    write_text(folder / "claims.md", render("claims.md", claims=claims))
    write_text(folder / "tables.md", render("tables.md", tables=tables))
    write_text(folder / "verdict.txt", "".join(f"{line}\n" for line in verdict))
    write_text(folder / "report.html", page)


def job(spec: dict[str, Any], output: str) -> None:
    write_report(*load_run(Path(spec["measured"])), Path(spec["figures"]), Path(output))
