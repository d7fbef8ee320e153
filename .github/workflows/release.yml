# Both registries trust this workflow through OIDC, so it needs no secret.
# docs/install.md has the steps that make them do so.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  version:
    name: The tag matches deno.json
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
      - run: test "$GITHUB_REF_NAME" = "v$(jq -r .version deno.json)"

  ci:
    needs: version
    uses: ./.github/workflows/ci.yml

  # One job a registry, so that one which failed can be run again alone.
  jsr:
    needs: ci
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v7
      - run: |
          source scripts/runtimes.sh
          deno publish

  npm:
    needs: ci
    runs-on: ubuntu-latest
    permissions:
      id-token: write
    steps:
      # Trusted publishing needs npm 11.5.1 or later.
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - uses: actions/download-artifact@v8
        with:
          name: npm-package
      - run: npm publish ./*.tgz --access public
