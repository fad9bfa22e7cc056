"""Each claim of the papers, tested by computation on a run's measurements."""

from dilworth.reporting.claims import beyond, kritikakis, tang, targets
from dilworth.reporting.claims.claim import Claim
from dilworth.reporting.run import Run

SOURCES = {
    "Kritikakis 2021": kritikakis.CLAIMS,
    "Tang et al. 2020": tang.CLAIMS,
    "Chen 2009 and Amarilli": beyond.CLAIMS,
    "This project's targets": targets.CLAIMS,
}


def judge_claims(run: Run) -> dict[str, list[Claim]]:
    return {source: [claim(run) for claim in claims] for source, claims in SOURCES.items()}
