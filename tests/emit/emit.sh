#!/usr/bin/env bash
# What the generator writes, and what it leaves alone.
# shellcheck source=tests/support/support.sh
source "$SOURCE/tests/support/support.sh"

size=$(find "$SOURCE/generated" -type f -exec cat {} + | wc -c)
holds "0 < $size and $size < 3e6"

expect 0 dpsbp-gen emit dg2 fd3 burgers -o code
contains code/kernels/dg2.c "from dg2.lua" "flops and 0 divisions a node"
contains code/registry.c generated_operator_fd3 generated_equations_burgers
lacks code/registry.c shallow

# A new operator rewrites only the registry.
find code -type f -exec touch -d 2000-01-01 {} +
echo 'return { name = "my-own", family = "dg", degree = 3, dissipation = -0.2 }' >mine.lua
expect 0 dpsbp-gen emit dg2 fd3 mine.lua burgers -o code
changed=$(find code -type f -newermt 2001-01-01 | LC_ALL=C sort | xargs)
[[ $changed == "code/kernels/mine.c code/operators/mine.c code/registries/mine.c code/registry.c" ]] ||
  fail "rewrote $changed"

# An operator that fails verification leaves all as it was.
cp -r code before
echo 'return { name = "wrong", family = "fd", order = 4, pins = { { 4, 4, "1" } } }' >wrong.lua
expect 1 dpsbp-gen emit dg3 wrong.lua -o code
contains "$stderr" wrong.lua A.4 row
diff -r before code || fail "a failure changed the folder"

cp mine.lua twin.lua
refuses '"my-own" is taken by mine.lua' dpsbp-gen emit mine.lua twin.lua -o code
refuses "none of the specs is an operator" dpsbp-gen emit burgers -o code

# A file's name stays inside its comment, and out of identifiers.
cp mine.lua '1 "odd" ??.lua'
expect 0 dpsbp-gen emit '1 "odd" ??.lua' advection -o odd
expect 0 cc -std=c11 -Wall -Werror -fsyntax-only -Iodd -I"$SOURCE" -I"$SOURCE/runtime/include" odd/*.c odd/*/*.c
