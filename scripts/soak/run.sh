#!/usr/bin/env bash
# Installs the runtimes, pg and PGlite, builds the package, and runs run.js.
set -euo pipefail
cd "$(dirname "$0")/../.."
source scripts/runtimes.sh
[ -d node_modules ] || deno install --quiet --frozen
npm ci --prefix scripts/soak --ignore-scripts --prefer-offline --no-audit \
  --no-fund --loglevel=error
npm run --silent prepare
node scripts/soak/run.js "$@"
