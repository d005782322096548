#!/usr/bin/env bash
# No two files need each other, through symbols or through headers, and no two folders do. x.c and x.h count as one.
source "$SOURCE/tests/support/support.sh"

# A file that is compiled for each instruction set has an object in a folder for each.
for part in common runtime generator; do
  objects=()
  while read -r file; do
    objects+=("$BIN/../$part/CMakeFiles"/dpsbp_*.dir/"$file.o")
  done < <(find "$SOURCE/$part" -name '*.c' ! -name main.c -printf '%P\n')
  nm -A "${objects[@]}" | sed -E "s|.*/dpsbp_[^/]*\.dir/|$part/|; s|\.c\.o:| |"
done | awk '
  $(NF - 1) == "U" { needs[$1, $NF] }
  $(NF - 1) ~ /^[BDRT]$/ { home[$NF] = $1 }
  END { for (pair in needs) { split(pair, part, SUBSEP); if (part[2] in home) print part[1], home[part[2]] } }' >needs
contains needs "common/script common/sandbox" "runtime/solver/advance runtime/solver/control" "runtime/formula/machine"
(cd "$SOURCE" && grep -r --include='*.[ch]' '^#include "' common runtime generator) |
  sed -E 's|\.[ch]:#include "(.*)\.h".*| \1|' >>needs
contains needs "common/script common/c_locale"
loops() { sort -u "$1" | tsort >/dev/null; }
expect 0 loops needs
sed -E 's|/[^/ ]*( \|$)|\1|g' needs >folders
contains folders "runtime/run runtime/solver"
expect 0 loops folders
