name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      # The whole history, since some tests start from the first release.
      - uses: actions/checkout@v4
        with: {fetch-depth: 0}
      - uses: actions/setup-python@v5
        with: {python-version: "3.11"}
      # Ubuntu's own chromium package is a snap.
      - name: Use the runner's Chrome as Chromium
        run: |
          command -v chromium || sudo ln -s "$(command -v google-chrome)" /usr/local/bin/chromium
          sudo apt-get update -qq && sudo apt-get install -y -qq fonts-ipaexfont-gothic
      # JMA's samples are not in this repository: see CONTRIBUTING.md.
      - name: Fetch the corpus
        env:
          CORPUS_URL: ${{ vars.JMABUS_CORPUS_URL }}
        run: |
          mkdir "$RUNNER_TEMP/corpus"
          curl -fsSL "${CORPUS_URL:?set the repository variable JMABUS_CORPUS_URL}" | tar -xz -C "$RUNNER_TEMP/corpus"
          echo "JMABUS_CORPUS=$RUNNER_TEMP/corpus" >> "$GITHUB_ENV"
      - run: bash .ci/run
      - name: Read the AsyncAPI document with the specification's parser
        run: |
          npm install --silent --no-save --no-package-lock --prefix tests/contract @asyncapi/parser@3
          node tests/contract/parse_asyncapi.cjs schemas/asyncapi.json

  kubernetes:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with: {fetch-depth: 0}
      - uses: actions/setup-python@v5
        with: {python-version: "3.11"}
      - uses: mamba-org/setup-micromamba@v2
      - run: make test-kubernetes
