"""dilworth's defaults beside other libraries. A row's method is ``job/library``.

Each library first does the job once, under the time limit. Those that are quick, or near the
fastest rival, then meet ours in interleaved rounds. The others keep that one time.
"""

import signal
from functools import partial
from typing import Any

import numpy as np

from dilworth.algorithms.chains.auto import chains_with_proof
from dilworth.algorithms.reach.methods import INDEXES
from dilworth.algorithms.reach.scheme import Scheme
from dilworth.api.functions import reachability_index
from dilworth.graph.condensation import condense
from dilworth.harness.common.measurements import MISSING, OK, TIMED_OUT
from dilworth.harness.graphs.sample import Sample
from dilworth.harness.measuring.bench import Bench
from dilworth.harness.measuring.checks import (
    check_proof,
    check_same,
    fingerprint,
    random_queries,
    require,
)
from dilworth.harness.measuring.limits import Outcome, Work
from dilworth.harness.measuring.query_pairs import split_queries
from dilworth.harness.studies.peers.measure.adapters import (
    OURS,
    PEERS,
    Peer,
    ProcessOutput,
    Queries,
)
from dilworth.runtime.arrays import Vertices

_PATIENCE = 10  # times the limit for the first rival, so that the fastest is measured
_COMPILING = 120  # seconds; the limit goes by the wall clock, and a kernel may be new to this graph
_QUICK, _LONG = 0.1, 2.0  # seconds; a long run would get no more than one round
_NEAR = 1.5  # times the fastest rival
_STEPS = ("convert_ms", "time_ms")
_OF_A_KIND = 50  # random queries for each that is reachable, and for each that is not


def _acyclic(sample: Sample) -> tuple[Sample, Vertices]:
    """What every peer can take, and its vertex for each of the DAG's.

    It has no repeated edge, and a vertex for each component. Both stay in the order of the input,
    so no library is handed a sorted graph.
    """
    dag, rank = condense(sample.size, *np.array(sample.edges.T, np.int32, order="C"))
    first_member = np.unique(rank, return_index=True)[1]
    number = np.argsort(np.argsort(first_member)).astype(np.int32)
    return Sample(dag.vertex_count, number[rank[sample.edges[np.sort(dag.origin)]]]), number


def _queries(pairs: Any) -> Queries:
    return Queries(pairs[0], pairs[1], np.column_stack(tuple(pairs)))


def _summary(peer: Peer, result: Any) -> tuple[str, int | None]:
    own_memory = result.peak_bytes if isinstance(result, ProcessOutput) else None
    return fingerprint(np.asarray(peer.answer(result))), own_memory


def _once(bench: Bench, peer: Peer, sample: Sample, queries: Queries, seconds: float) -> Outcome:
    """Making the graph has the limit too, so a time-out bounds the time from an array."""
    if not peer.installed:
        return Outcome(MISSING)

    def convert() -> Any:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        try:
            return peer.convert(sample)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)

    summarise = partial(_summary, peer)
    return bench.once(Work(lambda g: peer.run(g, queries), convert, summarise, limit=seconds))


def _whole(outcome: Outcome) -> float:
    return (outcome.prepare_seconds or 0) + (outcome.seconds or 0)


def _qualify(bench: Bench, job: str, sample: Sample, queries: Queries) -> dict[str, Outcome]:
    """Run each library once. A rival's time limit falls towards the time of the fastest so far."""
    limit = bench.limits.seconds
    allowed, finished, outcomes = _PATIENCE * limit, False, {}
    for name, peer in PEERS[job].items():
        seconds = allowed + _COMPILING * (name == OURS)
        outcomes[name] = _once(bench, peer, sample, queries, seconds)
        bench.record(f"{job}/{name}", "limit_s", float(seconds))
        if name != OURS and outcomes[name].status == OK:
            finished, allowed = True, min(allowed, max(limit, _whole(outcomes[name])))
        elif name != OURS and outcomes[name].status == TIMED_OUT and not finished:
            allowed = max(limit, allowed / 2)
    answers = {name: outcome.result and outcome.result[0] for name, outcome in outcomes.items()}
    check_same(answers, f"the {job}")
    return outcomes


def _finalists(outcomes: dict[str, Outcome]) -> list[str]:
    """Ours if it finished, and then the rivals that are worth more rounds, from the fastest."""
    times = {name: _whole(outcome) for name, outcome in outcomes.items() if outcome.status == OK}
    rivals = sorted(times.keys() - {OURS}, key=times.__getitem__)
    near = [r for r in rivals if times[r] <= min(max(_QUICK, _NEAR * times[rivals[0]]), _LONG)]
    return [OURS] * (OURS in times) + near


def _works(
    method: str, peer: Peer, sample: Sample, queries: Queries, seconds: float
) -> dict[Any, Work]:
    def work(run: Any, prepare: Any = lambda: sample) -> Work:
        return Work(run, prepare, lambda _: None, limit=seconds)

    works = {
        (method, "convert_ms"): work(peer.convert),
        (method, "time_ms"): work(lambda g: peer.run(g, queries), partial(peer.convert, sample)),
    }
    if peer.needs == OURS:  # taken whole too, so that nothing which a Graph remembers is left out
        peer.run(peer.convert(sample), queries)  # loads the kernels that this graph needs
        works[method, "array_ms"] = work(lambda edges: peer.run(peer.convert(edges), queries))
    return works


def _time_job(bench: Bench, job: str, sample: Sample, queries: Queries) -> list[str]:
    """Record every library's times and memory, and say which had several rounds."""
    first = _qualify(bench, job, sample, queries)
    finalists = _finalists(first)
    works: dict[Any, Work] = {}
    for name in finalists:  # they have finished once, so this limit is only against a hang
        seconds = _PATIENCE * max(bench.limits.seconds, _whole(first[name]))
        works |= _works(f"{job}/{name}", PEERS[job][name], sample, queries, seconds)
    contests = [
        ([(f"{job}/{OURS}", "array_ms")], [(f"{job}/{rival}", metric) for metric in _STEPS])
        for rival in finalists[1:2]
        if OURS in finalists
    ]
    raced = bench.race(works, contests)
    for name, once in first.items():
        method = f"{job}/{name}"
        for metric, time in zip(_STEPS, (once.prepare_seconds, once.seconds), strict=True):
            if name not in finalists:
                alone = Outcome(once.status, seconds=time, rounds=(time,) if time else ())
                bench.record_time(method, metric, alone)
        measured = raced.get((method, "time_ms"), once)
        own_memory = once.result and once.result[1]
        bench.record(method, "extra_bytes", own_memory or measured.extra_bytes, measured.status)
    return finalists


def _time_queries(
    bench: Bench, names: list[str], sample: Sample, number: Vertices, scheme: Scheme
) -> None:
    """Reachable and unreachable pairs apart, on indexes that are already built."""
    count = max(1, bench.settings["queries"] // _OF_A_KIND)
    peers = {name: PEERS["index"][name] for name in names}
    askers = {name: peer.build(peer.convert(sample)) for name, peer in peers.items() if peer.build}
    for kind, pairs in split_queries(bench.dag, scheme, count).items():
        bench.record("graph", kind, count)
        given = partial(_queries, number[pairs])
        works = {
            (f"index/{name}", f"{kind}_ms"): Work(ask, given, np.count_nonzero)
            for name, ask in askers.items()
        }
        for (method, _), outcome in bench.race(works).items():
            right = outcome.result in (None, count * (kind == "reachable"))
            require(right, f"{method} is wrong about pairs that are {kind}")


REHEARSAL = {"queries": 10}


def run(bench: Bench) -> None:
    sample, number = _acyclic(bench.sample)
    bench.record("graph", "vertices", sample.size)
    bench.record("graph", "edges", len(sample.edges))
    queries = _queries(random_queries(sample.size, bench.settings["queries"]))
    scheme = INDEXES["auto"](bench.dag)
    check_proof(bench.dag, *chains_with_proof(bench.dag), scheme)
    finalists = {job: _time_job(bench, job, sample, queries) for job in PEERS}
    if OURS in finalists.get("index", ()):
        _time_queries(bench, finalists["index"], sample, number, scheme)
        index = reachability_index(PEERS["index"][OURS].convert(sample))
        bench.record(f"index/{OURS}", "index_bytes", index.nbytes)
