"""The committed run. No rule has it as an output, so a fresh clone looks neither done nor stale."""


rule reference:
    """Copy this run's measurements, tables, verdicts and figures to the reference folders."""
    input:
        f"{RESULTS}/report.html",
    log:
        f"{RESULTS}/logs/reference.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        spec=lambda wildcards: as_json(run=config["run"], reference=config["reference"]),
    shell:
        "{PYTHON:q} -m {JOB} reporting.publish {params.spec:q} . 2>&1 | tee {log:q}"


rule rebuild:
    """Make the tables, figures and report again from the reference's measurements alone."""
    input:
        rows=shipped(f"results/{config['reference']}/measurements.csv"),
        provenance=shipped(f"results/{config['reference']}/provenance.json"),
    log:
        "results/rebuilt/logs/rebuild.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        spec=lambda wildcards, input: as_json(
            measured=Path(input.rows).parent, figures="figures/rebuilt"
        ),
    shell:
        "{PYTHON:q} -m {JOB} reporting.rebuild {params.spec:q} results/rebuilt 2>&1 | tee {log:q}"


rule compare:
    """Compare this run's counts with the reference's. It fails if any differs."""
    input:
        rows=f"{RESULTS}/measurements.csv",
        reference=shipped("results/reference/measurements.csv"),
    log:
        f"{RESULTS}/logs/compare.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        spec=lambda wildcards, input: as_json(rows=input.rows, reference=input.reference),
    shell:
        "{PYTHON:q} -m {JOB} reporting.compare {params.spec:q} {RESULTS:q}/against_reference.csv "
        "2>&1 | tee {log:q}"
