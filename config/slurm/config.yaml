# snakemake --profile config/slurm
# Each rule asks for memory and time from the size of its graph: see workflow/resources.py.
executor: slurm
jobs: 50
cores: 100  # over all jobs at once
latency-wait: 60
rerun-incomplete: true
# A timing uses one thread, and has its node to itself.
set-threads:
  time_graph: 1
  time_threaded: 2
set-resources:
  time_graph:
    slurm_extra: "'--exclusive'"
  time_threaded:
    slurm_extra: "'--exclusive'"
