# For conda users: `conda env create`, in this folder. The pins are those of requirements.lock.
name: dilworth
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.lock
      - -e .
