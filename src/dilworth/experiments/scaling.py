"""Tang's Figures 3 and 4: buTR and TR-O+ as graphs grow, with the default method beside them."""

from dilworth.experiments.reductions import compare_reductions
from dilworth.experiments.trial import Trial


def run(trial: Trial) -> None:
    compare_reductions(trial, ("auto", "tr_o_plus", "butr"))
