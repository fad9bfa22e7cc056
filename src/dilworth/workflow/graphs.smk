"""Drawing, fetching and reading the graphs."""


rule fetch_archive:
    input:
        code("experiments.grail"),
    output:
        f"{RESULTS}/archives/{{archive}}",
    log:
        f"{RESULTS}/logs/archives/{{archive}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        spec=lambda wildcards: as_json(
            archive=wildcards.archive, folder=config["real"]["folder"], url=config["real"]["url"]
        ),
    shell:
        "{PYTHON:q} -m {JOB} experiments.grail {params.spec:q} {output:q} 2>&1 | tee {log:q}"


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
        maker=lambda wildcards: f"experiments.{source_of(wildcards).module}",
        spec=lambda wildcards: as_json(**source_of(wildcards).spec),
    shell:
        "{PYTHON:q} -m {JOB} {params.maker} {params.spec:q} {output:q} 2>&1 | tee {log:q}"
