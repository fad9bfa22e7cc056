"""The speed and memory that this project set itself, tested like the papers' claims."""

import math

from dilworth.reporting.claims.claim import Claim, part, quotient
from dilworth.reporting.names import case_name, method_name
from dilworth.reporting.run import NOT_RUN, Case, Run
from dilworth.support.measurements import MISSING

PEER_TARGETS = {"reduction": 100, "width": 10, "index": 2}
_MEMORY_GB = 4


def index_beats_closure(run: Run) -> Claim:
    def lead(case: Case) -> float:
        total = run.total_time(case, "h3_concat")
        return (
            quotient(run.least_time("timing", case, "dfs_closure"), total.mean) if total.ok else 0
        )

    cases = [case for case in run.cases("timing") if case.nodes == 10000 and case.degree >= 20]
    leads = {case_name(case): lead(case) for case in cases}
    known = [lead for lead in leads.values() if not math.isnan(lead)]
    mean = {"all": math.prod(lead ** (1 / len(known)) for lead in known)} if known else {}
    return Claim(
        "At n = 10000 and d ≥ 20, H3 conc. with the index is far faster than TC.",
        [
            part("By 50 times on each graph", "TC over the total", leads, lambda lead: lead >= 50),
            part("By 300 times in the geometric mean", "The mean", mean, lambda lead: lead >= 300),
        ],
    )


def peer_leads(run: Run, job: str, real: bool) -> dict[str, float]:
    """For each graph, the fastest peer's time, or the limit if all passed it, over ours."""
    ours = f"{job}/dilworth"
    peers = [m for m in run.methods("peers", "time_ms") if m.startswith(f"{job}/") and m != ours]

    def lead(case: Case) -> float:
        times = [run.least_time("peers", case, peer) for peer in peers]
        fastest = min((time for time in times if not math.isnan(time)), default=math.nan)
        time = run.get("peers", case, ours, "time_ms")
        return quotient(fastest, time.mean) if time.ok else 0

    return {case_name(c): lead(c) for c in run.cases("peers") if real == (c.degree == 0)}


def ahead_of_peers(run: Run) -> Claim:
    quantity = "The fastest peer, or the time limit if none finished, over ours"
    parts = []
    for job, target in PEER_TARGETS.items():
        for real, least in ((False, target), (True, 1)):
            test = f"The {job} is faster on each real graph"
            if not real:
                test = f"The {job} is at least {target} times faster on each generated graph"
            parts.append(part(test, quantity, peer_leads(run, job, real), float(least).__le__))
    absent = run.frame.loc[run.frame["status"] == MISSING, "method"].unique()
    missing = ", ".join(method_name(method.split("/")[1]) for method in absent)
    note = f" (Not installed, and so not compared: {missing}.)" if missing else ""
    return Claim(f"The default methods are ahead of every peer.{note}", parts)


def scales(run: Run) -> Claim:
    peaks = {}
    for case in run.cases("growth"):
        for method in run.methods("growth", "peak_bytes"):
            peak = run.get("growth", case, method, "peak_bytes")
            if peak.status != NOT_RUN:
                peaks[f"{method} on {case_name(case)}"] = peak.mean / 1e9 if peak.ok else math.inf

    def ratios(top: str, bottom: str) -> dict[str, float]:
        tried = (
            c for c in run.cases("growth") if run.get("growth", c, top, "time_ms").status != NOT_RUN
        )
        return {case_name(case): run.time_ratio("growth", case, top, bottom) for case in tried}

    leads, reading = ratios("tr_o_plus", "transitive_reduction"), ratios("read", "pandas_read_csv")
    return Claim(
        "The default methods handle each graph of the growth benchmark.",
        [
            part(
                f"Each job ends within {_MEMORY_GB} GB", "Peak GB", peaks, lambda p: p <= _MEMORY_GB
            ),
            part(
                "The reduction is 20 times faster than TR-O+", "The lead", leads, lambda x: x >= 20
            ),
            part(
                "Reading takes at most twice as long as pandas",
                "Ours over pandas",
                reading,
                lambda x: x <= 2,
            ),
        ],
    )


CLAIMS = [index_beats_closure, ahead_of_peers, scales]
