# conda env create -f environment.yml. A test keeps this in step with pyproject.toml.
name: bredge
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.14
  - beautifulsoup4>=4.13
  - filelock>=3.30
  - ipykernel>=6.29
  - jupyter_client>=8.6
  - matplotlib-base>=3.9
  - nbformat>=5.10
  - networkx>=3.4
  - numba>=0.61
  - numpy>=2.1
  - openpyxl>=3.1
  - pandas>=2.2.3
  - papermill>=2.6
  - pillow>=10.3
  - pooch>=1.8
  - psutil>=6.0
  - scipy>=1.14.1
  - tqdm>=4.66
  - xopen>=2.1
  # to open the notebooks
  - jupyterlab>=4.2
  # for the tests
  - distributed>=2025.1
  - hypothesis>=6.120
  - python-igraph>=0.11.8
  - pytest>=8.3
  - pytest-xdist>=3.6
  - pip
  - pip:
      - -e .
