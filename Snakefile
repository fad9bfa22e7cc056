# Reproduces Kritikakis (2021) and Tang et al. (2020).
# docs/workflow.md lists what each target writes.

from snakemake.utils import min_version

from dilworth.support.shipped import shipped
from dilworth.workflow import RULES

min_version("9.0")


configfile: shipped("config/config.yaml")


include: RULES / "common.smk"
include: RULES / "graphs.smk"
include: RULES / "experiments.smk"
include: RULES / "reporting.smk"
include: RULES / "reference.smk"


rule all:
    """Tables 1-6, the figures, the verdict and the report. It needs no network."""
    default_target: True
    input:
        target("paper"),


rule real:
    """Tang's Tables 4-6, and the chain methods, on real graphs."""
    input:
        target("real"),


rule scaling:
    """Tang's Figures 3 and 4."""
    input:
        target("scaling"),


rule labelings:
    """Every reachability index, and Chen's minimum chains."""
    input:
        target("labelings"),


rule peers:
    """This library beside others."""
    input:
        target("peers"),


rule growth:
    """This library's time and memory on large graphs and awkward shapes."""
    input:
        target("growth"),


onsuccess:
    print_verdict()
