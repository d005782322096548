#!/usr/bin/env bash
# No two files of common/ need each other, through symbols or through headers. x.c and x.h count as one.
source "$SOURCE/tests/support/support.sh"

nm -A "$BIN/../lib/libdpsbp_common.a" | awk '
  { count = split($1, part, ":"); file = part[count - 1]; sub(/\.c\.o$/, "", file) }
  $2 == "U" { needs[file, $3] }
  $2 ~ /^[BDRT]$/ { home[$3] = file }
  END { for (pair in needs) { split(pair, part, SUBSEP); if (part[2] in home) print part[1], home[part[2]] } }' >needs
contains needs "script sandbox"
(cd "$SOURCE/common" && grep '^#include "common/' -- *.[ch]) |
  sed -E 's|\.[ch]:#include "common/(.*)\.h".*| \1|' >>needs
contains needs "script c_locale"
expect 0 tsort needs
