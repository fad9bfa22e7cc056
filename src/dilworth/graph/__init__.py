"""From labelled input to a DAG over integers. `dag.py` explains the representation."""
