# Drawing, fetching and reading the graphs.


rule fetch_archive:
    output:
        f"{RESULTS}/archives/{{archive}}",
    log:
        f"{RESULTS}/logs/archives/{{archive}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        job=lambda wildcards: command(
            "experiments.grail",
            archive=wildcards.archive,
            sha256=SHA256[wildcards.archive],
            folder=PLAN.config["real"]["folder"],
            url=PLAN.config["real"]["url"],
        ),
    shell:
        "{params.job} {output:q} 2>&1 | tee {log:q}"


rule make_graph:
    input:
        given=lambda wildcards: source_of(wildcards).inputs,
        code=lambda wildcards: code(f"experiments.{source_of(wildcards).module}"),
    output:
        f"{RESULTS}/graphs/{{slug}}.npz",
    log:
        f"{RESULTS}/logs/graphs/{{slug}}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=lambda wildcards: source_resources(source_of(wildcards))[0],
        runtime=lambda wildcards: source_resources(source_of(wildcards))[1],
    params:
        job=lambda wildcards: command(
            f"experiments.{source_of(wildcards).module}",
            **source_of(wildcards).spec,
            versions=VERSIONS,
        ),
    shell:
        "{params.job} {output:q} 2>&1 | tee {log:q}"
