#!/usr/bin/env bash
# The progress bar and the tables fit the terminal.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"

/usr/bin/python3 "$SOURCE/tests/output/terminal.py"
