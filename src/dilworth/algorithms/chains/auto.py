"""The default minimum chains: a sweep, and other methods in turn with it if it proves slow.

The sweep is much the fastest method on long graphs, and `augmenting`'s phases are on some wide
ones. Nothing cheap tells which, so the work is counted, in *passes*: as many steps as the graph has
vertices and edges. No choice depends on a clock.
"""

import math
from collections.abc import Iterator
from itertools import count, cycle

from dilworth.algorithms.chains.augmenting import GLANCE, end_counts, phases
from dilworth.algorithms.chains.contraction import series_parallel_links
from dilworth.algorithms.chains.links import chain_count
from dilworth.algorithms.chains.paths import matching_rounds, minimum_paths
from dilworth.algorithms.chains.sweep import Sweep
from dilworth.algorithms.chains.waists import cut_at, find_waists
from dilworth.graph.dag import Dag
from dilworth.runtime.arrays import Flags, Vertices

Proof = tuple[Vertices, Flags]
Contender = Iterator[Proof | None]  # yields None after each turn but its last

_PACE = 16  # passes that a sweep may be heading for: phases seldom need fewer, unless very few do
_TURNS_A_PASS = 4  # a turn of the sweep is somewhat shorter than a phase, which skips what is dead
_EARLY = 4  # a sweep that falls behind in the first quarter has settled too little to be kept


def _turn_steps(dag: Dag) -> int:
    return (dag.vertex_count + dag.edge_count) // _TURNS_A_PASS + 1


def _ends_wider(dag: Dag) -> bool:
    """Whether the graph looks at least twice as wide near its end as near its beginning."""
    size = dag.vertex_count
    # A handful of sources or sinks says nothing, but the denser a graph, the fewer it has at all.
    few = math.isqrt(size * size // (size + dag.edge_count + 1))
    early, late = (
        (ends + few) * (int(dag.out_start[rank] - dag.in_start[rank]) + few)  # edges that cross
        for ends, rank in zip(end_counts(dag), (size // 8, size - size // 8), strict=True)
    )
    return late > 2 * early


def _keeps_pace(dag: Dag, sweep: Sweep) -> bool:
    """Run the sweep to its end, unless it overspends on the part that it has passed."""
    steps = _turn_steps(dag)
    while not sweep.run(steps):
        if sweep.spent * dag.vertex_count > _PACE * _TURNS_A_PASS * steps * sweep.done:
            return False
    return True


def _sweeping(sweep: Sweep, steps: int) -> Contender:
    for allowed in count(sweep.spent + 1, steps):  # a long search is paid off in later turns
        if sweep.run(allowed - sweep.spent):
            break
        yield None
    yield sweep.result()


def _in_phases(dag: Dag, sweep: Sweep) -> Contender:
    """Matching along edges and then phases, which start from all that a forward sweep has settled.

    Neither can move a link of a dead vertex, since all that leads to one is dead too.
    """
    rest = sweep.finished_greedily()
    for _ in matching_rounds(dag, rest.links, rest.side.previous):
        yield None
    for antichain in phases(rest.side, rest.nearest, rest.dead):
        yield None if antichain is None else (rest.links, antichain)


def _solve_parts(dag: Dag, nearest: int) -> Vertices | None:
    """Links from series-parallel parts and from between waists, if those are worth a new start."""
    links = series_parallel_links(dag)
    if waists := find_waists(dag):
        sweep = Sweep(dag, nearest, links)
        cut_at(waists, sweep)
        _keeps_pace(dag, sweep)
    return links if waists or 2 * chain_count(links) < len(links) else None


def _solve(dag: Dag, nearest: int, links: Vertices | None, ends_wider: bool) -> Proof:
    turn = _turn_steps(dag)
    # Searches are few once the antichain is passed, so it pays to start at the wider end. But
    # ranks run in levels from the sources, which suits a forward sweep. So this gets one turn.
    if ends_wider and (sweep := Sweep(dag, nearest, links, backwards=True)).run(turn):
        return sweep.result()
    sweep = Sweep(dag, nearest, links)
    if _keeps_pace(dag, sweep):
        return sweep.result()
    contenders = []
    if (parts := _solve_parts(dag, nearest)) is not None:
        # What is left is to join the parts, and a path through a waist is short from one side.
        sweep = Sweep(dag, nearest, parts.copy())
        if sweep.run(_TURNS_A_PASS * turn):
            return sweep.result()
        contenders.append(_sweeping(Sweep(dag, nearest, parts, backwards=True), turn))
    elif links is None and _EARLY * sweep.done < dag.vertex_count:
        # Little is lost by a new start. In a mesh the fewest paths are nearly the fewest chains,
        # and are found within pairs of levels, where a search of the closure crosses them all.
        sweep, turn = Sweep(dag, nearest, minimum_paths(dag)), _TURNS_A_PASS * turn
        if _keeps_pace(dag, sweep):
            return sweep.result()
    contenders += [_sweeping(sweep, turn), _in_phases(dag, sweep)]
    return next(filter(None, map(next, cycle(contenders))))


def chains_with_proof(dag: Dag) -> Proof:
    """As few chains as possible, and the flags of an antichain that proves it."""
    size, links, ends_wider = dag.vertex_count, None, _ends_wider(dag)
    if dag.edge_count > GLANCE * size:  # far neighbours are mostly reached through near ones
        links = _solve(dag, GLANCE, None, ends_wider)[0]
    return _solve(dag, size, links, ends_wider)


def auto_chains(dag: Dag) -> Vertices:
    return chains_with_proof(dag)[0]
