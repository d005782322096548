#!/usr/bin/env bash
# The comparison in the docs has today's figures.
source "$SOURCE/tests/support/support.sh"
need_reference operators.json

expect 0 /usr/bin/python3 -B "$SOURCE/tests/audit/comparison.py" .
is_png comparison.png
diff "$SOURCE/docs/comparison.md" comparison.md ||
  fail "docs/comparison.md is stale; run python3 -B tests/audit/comparison.py"

# The README quotes the ends of fdopt9's row.
read -r _ long_most _ long_least short_most _ short_least < <(grep -F fdopt9 comparison.md | tail -n 1 | tr '|' ' ')
contains "$SOURCE/README.md" "$long_least to $long_most of" "$short_least to $short_most for"
