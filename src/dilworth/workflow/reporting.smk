"""From raw rows to tables, figures, verdicts and the report. These jobs are light, and run locally."""

for stage in STAGES:

    rule:
        name:
            f"{stage}_tables"
        input:
            rows=stage_rows(stage),
            code=code("reporting.write_tables") + PUBLISHED + TEMPLATES,
        output:
            [
                report(file, caption="captions/tables.rst", category="Tables", subcategory=stage)
                for file in table_files(stage)
            ],
        log:
            f"{RESULTS}/logs/tables/{stage}.log",
        localrule: True
        conda:
            ENVIRONMENT
        params:
            spec=lambda wildcards, input, stage=stage: as_json(
                rows=input.rows, config=PLAN.config, names=STAGES[stage].tables
            ),
            captions={name: TABLES[name].caption for name in STAGES[stage].tables},
        shell:
            "{PYTHON:q} -m {JOB} reporting.write_tables {params.spec:q} {RESULTS:q} "
            "2>&1 | tee {log:q}"


rule draw_figure:
    input:
        rows=lambda wildcards: stage_rows(FIGURES[wildcards.name].stage),
        code=lambda wildcards: code(
            "reporting.write_figure", f"reporting.figures.{FIGURES[wildcards.name].module}"
        ),
    output:
        png=report(
            f"{PLAN.figures}/{{name}}.png",
            caption="captions/figure.rst",
            category="Figures",
            labels={"figure": "{name}"},
        ),
        pdf=f"{PLAN.figures}/{{name}}.pdf",
    log:
        f"{RESULTS}/logs/figures/{{name}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        spec=lambda wildcards, input: as_json(
            rows=input.rows, config=PLAN.config, name=wildcards.name
        ),
        caption=lambda wildcards: FIGURES[wildcards.name].caption,
    shell:
        "{PYTHON:q} -m {JOB} reporting.write_figure {params.spec:q} {PLAN.figures:q} "
        "2>&1 | tee {log:q}"


rule write_report:
    input:
        rows=f"{RESULTS}/measurements.csv",
        provenance=f"{RESULTS}/provenance.json",
        tables=lambda wildcards: [f for stage in covered_stages() for f in table_files(stage)],
        figures=lambda wildcards: [f for stage in covered_stages() for f in figure_files(stage)],
        code=code("reporting.write_report") + PUBLISHED + TEMPLATES,
    output:
        report(
            f"{RESULTS}/report.html", caption="captions/verdict.rst", category="Verdict"
        ),
        report(f"{RESULTS}/claims.md", caption="captions/verdict.rst", category="Verdict"),
        report(
            f"{RESULTS}/comparison.csv", caption="captions/verdict.rst", category="Verdict"
        ),
        f"{RESULTS}/tables.md",
        f"{RESULTS}/verdict.txt",
    log:
        f"{RESULTS}/logs/report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        spec=lambda wildcards: as_json(measured=RESULTS, figures=PLAN.figures),
    shell:
        "{PYTHON:q} -m {JOB} reporting.write_report {params.spec:q} {RESULTS:q} 2>&1 | tee {log:q}"
