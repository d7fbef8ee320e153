name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  checks:
    name: Every check that needs no JSR
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # The release's tests come from history.
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - run: bash .ci/run

  systems:
    name: Tests on ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      # Some tests read the project's own files.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno install --frozen
      - run: npm run prepare
      - name: Run the test files that use nothing of Linux's, on Deno and Node
        run: |
          linux='/proc/|/dev/|openFiles|fifo|chmod|symlink|ulimit|SIG[A-Z]{3}'
          tests=()
          while read -r file; do
            grep -qE "$linux" "$file" || tests+=("$file")
          done < <(git ls-files 'tests/*_test.ts')
          deno test -A --no-check "${tests[@]}"
          node scripts/test_on_node.js "${tests[@]#tests/}"

  std:
    name: Tests against jsr:@std
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - name: Install the runtimes
        run: |
          source scripts/runtimes.sh
          echo "$PWD/tmp/bin" >> "$GITHUB_PATH"
      - name: Drop the stand-ins for std
        run: |
          jq 'del(.workspace)' deno.json > tmp/deno.json
          mv tmp/deno.json deno.json
          rm -r scripts/std
      - run: deno install
      - run: deno check mod.ts
      - run: deno task test

  dnt:
    name: Package built by dnt
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 20
      - name: Install the runtimes and tools
        run: |
          source scripts/runtimes.sh
          echo "$PWD/tmp/bin" >> "$GITHUB_PATH"
          deno install --frozen
          npm ci --prefix scripts/package_tests --ignore-scripts
      - run: deno task build:npm
      - run: node --test-reporter=spec scripts/package_tests/run.js npm
      - name: Run the library's tests against it
        run: |
          cp -r npm/esm dist
          node scripts/test_on_node.js
          node26 scripts/test_on_node.js
          node scripts/test_manual_on_node.js
      - run: npm pack
        working-directory: npm
      - uses: actions/upload-artifact@v7
        with:
          name: npm-package
          path: npm/*.tgz
          if-no-files-found: error
