#!/usr/bin/env bash
source "$SOURCE/tests/support/support.sh"
need_reference ../data/monai/depth.txt
PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3 "$SOURCE/tests/limiter/monai.py" "$@"
