"""The job that makes a run the reference, and rewrites the README's figures from it."""

import math
import re
from pathlib import Path
from typing import Any

from dilworth.reporting.catalogue import STAGES
from dilworth.reporting.claims.targets import PEER_TARGETS, peer_leads
from dilworth.reporting.names import span
from dilworth.reporting.write_report import load_run, measured_stages
from dilworth.support.atomic import atomic_file, write_text

_SUMMARIES = ["measurements.csv", "provenance.json", "comparison.csv", "claims.md", "tables.md"]
_SUMMARIES += ["verdict.txt", "report.html"]


def readme_blocks(reference: Path) -> dict[str, str]:
    """The README's generated parts, by the name in their markers."""
    run, provenance = load_run(reference)
    verdict = (reference / "verdict.txt").read_text(encoding="utf-8").splitlines()
    ratios = ["| Job | Generated graphs | Real graphs |", "|---|--:|--:|"]
    for job in PEER_TARGETS:
        leads = (peer_leads(run, job, real).values() for real in (False, True))
        known = ([lead for lead in group if not math.isnan(lead)] for group in leads)
        cells = [span(group) if group else "not run" for group in known]
        ratios.append(f"| {job} | {' | '.join(cells)} |")
    ratios += ["", f"Measured on {provenance['cpu']}, by `snakemake peers`."]
    return {"verdict": "\n".join(f"- {line}" for line in verdict), "ratios": "\n".join(ratios)}


def with_blocks(readme: str, blocks: dict[str, str]) -> str:
    def refill(match: re.Match[str]) -> str:
        return f"<!-- {match[1]} -->\n{blocks[match[1]]}\n<!-- end -->"

    return re.sub(rf"<!-- ({'|'.join(blocks)}) -->.*?<!-- end -->", refill, readme, flags=re.DOTALL)


def _mirror(source: Path, names: list[str], target: Path) -> None:
    target.mkdir(parents=True, exist_ok=True)
    for name in names:
        with atomic_file(target / name) as stream:
            stream.write((source / name).read_bytes())
    for old in target.iterdir():
        if old.is_file() and old.name not in names:
            old.unlink()


def job(spec: dict[str, Any], output: str) -> None:
    results, figures = Path(output, "results"), Path(output, "figures")
    run, reference = spec["run"], spec["reference"]
    stages = [STAGES[stage] for stage in measured_stages(load_run(results / run)[0])]
    tables = [f"{name}.{ext}" for s in stages for name in s.tables for ext in ("csv", "md", "tex")]
    pictures = [f"{name}.{ext}" for s in stages for name in s.figures for ext in ("png", "pdf")]
    _mirror(results / run, _SUMMARIES + tables, results / reference)
    _mirror(figures / run, pictures, figures / reference)
    readme = Path(output, "README.md")
    if reference == "reference" and readme.is_file():
        blocks = readme_blocks(results / reference)
        write_text(readme, with_blocks(readme.read_text(encoding="utf-8"), blocks))
