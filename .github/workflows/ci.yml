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
    container: python:3.11-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      # JMA's samples are not in this repository: see CONTRIBUTING.md.
      - name: Fetch the corpus
        env:
          CORPUS_URL: ${{ vars.JMABUS_CORPUS_URL }}
        run: |
          mkdir "$RUNNER_TEMP/corpus"
          curl -fsSL "${CORPUS_URL:?set the repository variable JMABUS_CORPUS_URL}" | tar -xz -C "$RUNNER_TEMP/corpus"
          echo "JMABUS_CORPUS=$RUNNER_TEMP/corpus" >> "$GITHUB_ENV"
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: bash .ci/run
      - name: Read the AsyncAPI document with the specification's parser
        run: |
          apt-get update -qq && apt-get install -y -qq --no-install-recommends npm
          npm install --silent --no-save --no-package-lock --prefix tests/contract @asyncapi/parser@3
          node tests/contract/parse_asyncapi.cjs schemas/asyncapi.json
