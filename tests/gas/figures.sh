#!/usr/bin/env bash
source "$SOURCE/tests/support/support.sh"
/usr/bin/python3 "$SOURCE/tests/gas/figures.py"
