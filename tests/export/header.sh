#!/usr/bin/env bash
# Compiles the C export into a program that knows nothing else of the project.
source "$SOURCE/tests/support/support.sh"

# check OPERATOR PREFIX BOUNDARY_ORDER INTERIOR_ORDER
check() {
  expect 0 dpsbp-gen export "$1" --format c -o exported.h
  expect 0 cc -std=c99 -pedantic -Wall -Wextra -Wconversion -Werror -include exported.h \
    "-DOPERATOR(suffix)=$2##suffix" "$SOURCE/tests/export/user.c" -lm -o user
  expect 0 ./user "$3" "$4"
}

check fd1 fd1 0 1
check fd9 fd9 4 9
check drp4 drp4 2 4
check fdopt8 fdopt8 4 8
check dg5 dg5 4 4

cat >odd.lua <<'LUA'
return { name = "my-Own", family = "fd", order = 3, rows = 3, gaps = { "4/5" },
         pins = { { "h", 2, "103/100" }, { 2, 2, "-7/50" } },
         source = "*/ #error \\\n\\input{x} $name ??/" }
LUA
check odd.lua my_Own 1 3
expect 0 dpsbp-gen export odd.lua --format latex
[[ $(grep -c 'input' "$stdout") == 1 && $(grep 'input' "$stdout") == %* ]] || fail "the source left its comment"
