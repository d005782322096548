#!/usr/bin/env bash
# The comparison in the docs has today's figures.
source "$SOURCE/tests/support/support.sh"
need_reference operators.json

expect 0 /usr/bin/python3 -B "$SOURCE/tests/audit/comparison.py" .
is_png comparison.png
diff "$SOURCE/docs/comparison.md" comparison.md ||
  fail "docs/comparison.md is stale; run python3 -B tests/audit/comparison.py"
