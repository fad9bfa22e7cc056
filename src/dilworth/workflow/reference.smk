# The committed run. No rule has it as an output, so a fresh clone looks neither done nor stale.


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
        job=lambda wildcards: command(
            "reporting.publish", run=config["run"], reference=config["reference"]
        ),
    shell:
        "{params.job} . 2>&1 | tee {log:q}"


rule rebuild:
    """Make the tables, figures and report again from the reference's measurements alone."""
    input:
        rows=REFERENCE / "measurements.csv",
        provenance=REFERENCE / "provenance.json",
    log:
        "results/rebuilt/logs/rebuild.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=lambda wildcards: command(
            "reporting.rebuild", measured=REFERENCE, figures="figures/rebuilt"
        ),
    shell:
        "{params.job} results/rebuilt 2>&1 | tee {log:q}"


rule compare:
    """Compare this run's counts with the reference's. It fails if any differs."""
    input:
        rows=f"{RESULTS}/measurements.csv",
        reference=REFERENCE / "measurements.csv",
    log:
        f"{RESULTS}/logs/compare.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=lambda wildcards: command(
            "reporting.compare",
            rows=f"{RESULTS}/measurements.csv",
            reference=REFERENCE / "measurements.csv",
        ),
        differences=lambda wildcards, input: Path(input.rows).with_name("against_reference.csv"),
    shell:
        "{params.job} {params.differences:q} 2>&1 | tee {log:q}"
