#!/bin/sh
# Redraws the README's figure: Figure 1 of the demo's report, as Chromium renders it.
set -eu
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
bin/bindex demo --out "$scratch" >/dev/null
chromium --headless --no-sandbox --disable-background-networking --dump-dom "file://$scratch/report.html" 2>/dev/null |
  grep -oP '<svg id="effect-svg".*?</svg>' >"$scratch/figure.svg"
mv "$scratch/figure.svg" docs/demo-effect.svg
