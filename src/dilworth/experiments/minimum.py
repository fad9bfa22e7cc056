"""Every exact method for minimum chains, with Chen's also unfinished, and H3 conc."""

from dilworth.chains.chen import stratified_chains
from dilworth.chains.heuristics import h3_concat
from dilworth.chains.links import chain_count
from dilworth.chains.minimum import MINIMUM_CHAINS
from dilworth.experiments.checks import check_chains, check_same, oracle
from dilworth.experiments.trial import Trial
from dilworth.support.measurements import OK


def run(trial: Trial) -> None:
    exact = {name: method for name, method in MINIMUM_CHAINS.items() if name != "auto"}
    closure = oracle(trial.dag)
    counts = {}
    for name, method in {**exact, "chen_alone": stratified_chains, "h3_concat": h3_concat}.items():
        outcome = trial.time(name, method)
        if outcome.status == OK:
            check_chains(name, outcome.result, closure)
            counts[name] = chain_count(outcome.result)
        trial.record(name, "chains", counts.get(name), outcome.status)
    check_same({name: counts.get(name) for name in exact}, "the width")
