# conda env create -f environment.yml, from this folder. The versions are those of `make reproduce`.
name: leafmosaic
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.14
  - pip
  - pip:
      - -r requirements.txt
      - -e .
