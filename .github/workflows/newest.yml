# Warns of a release that would break an installation without pinned versions.
name: Newest releases

on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  reproduce:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.x"
      - run: python -m pip install --pre --upgrade --upgrade-strategy eager .
      - run: python -m pip freeze
      - run: leafmosaic reproduce scale=quick --out newest
      - run: leafmosaic check newest
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: newest
          path: |
            newest/report.html
            newest/claims.csv
            newest/run.json
            newest/logs
