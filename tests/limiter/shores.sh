#!/usr/bin/env bash
source "$SOURCE/tests/support/support.sh"

PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3 "$SOURCE/tests/limiter/shores.py"
