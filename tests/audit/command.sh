#!/usr/bin/env bash
# What a user of dpsbp-gen audit sees.
source "$SOURCE/tests/support/support.sh"
sample=$SOURCE/tests/audit/samples/fd3.csv

expect 0 dpsbp-gen --version
contains "$stdout" "dpsbp-gen "
expect 0 dpsbp-gen audit --help
contains "$stdout" "dpsbp-gen audit fd4"

expect 0 dpsbp-gen audit fd4
contains "$stdout" "fd4: passes" "Proved for every node count from 8 on" "3.67e-02" "in doubles"

echo 'return { name = "mine", family = "dg", degree = 3, dissipation = -0.2 }' >mine.lua
expect 0 dpsbp-gen audit mine.lua
contains "$stdout" "mine: passes, on 4 nodes, at 256 bits"

sed 's/10\.8/10.3/' "$sample" >typo.csv
expect 1 dpsbp-gen audit typo.csv
contains "$stdout" "typo.csv: FAILS" "row 1, column 2" "d_plus(1, 2) is 10.3, and should be 10.8"
contains "$stderr" "typo.csv fails the audit"

expect 1 dpsbp-gen audit fd4 typo.csv drp4
contains "$stdout" "wave error" "6.21%" "should be 10.8"
contains "$stderr" "1 of 3"

# shellcheck disable=SC2016 # the name must reach gnuplot as it stands
name='a `touch pwned` "b" '\''$(c)'\'' é.csv'
cp "$sample" "$name"
expect 0 dpsbp-gen audit "$name" dg4 --json --out "new folder"
[[ $(json "$stdout" 0 name) == "$name" ]] || fail "the name changed in the report"
is_png "new folder/dispersion.png"
is_png "new folder/dissipation.png"
[[ -z $(find . -name pwned) ]] || fail "a name was run as a command"

refuses "no such file" dpsbp-gen audit absent.json
refuses 'did you mean "drp4"' dpsbp-gen audit dpr4
refuses "x.mtx or x.csv" dpsbp-gen audit "new folder"
refuses "--digits" dpsbp-gen audit typo.csv --digits 0
refuses "typo.csv" dpsbp-gen audit fd4 --out typo.csv/pictures

# Reports fit the terminal, and lose no figure by it.
cp "$sample" a-table-with-a-name-that-is-long-enough-to-crowd-its-figures.csv
for subjects in fd4 dg3 typo.csv "$SOURCE/tests/audit/samples/version-2/ring.csv fd4 drp4 a-table*"; do
  for columns in 40 80; do
    # shellcheck disable=SC2086 # several subjects
    COLUMNS=$columns dpsbp-gen audit $subjects >narrow || true
    (($(wc -l <narrow) > 8 && $(wc -L <narrow) <= columns)) || fail "$subjects is wider than $columns: $(cat narrow)"
  done
done
contains narrow "6.21%" "periodic" "D-D+ radius" "its-figures.csv"

# The audit and dpsbp list mean the same by an operator's order and boundary order.
dpsbp list | awk '/^$/ { done = 1 } NR > 1 && !done { print $1, $3, $4 }' >listed
mapfile -t names < <(cut -d ' ' -f 1 listed)
expect 0 dpsbp-gen audit "${names[@]}"
awk 'NR > 1 { print $1, $3, $4 }' "$stdout" | diff listed - || fail "list and audit disagree"
contains listed "dg6 6 5"
expect 0 dpsbp-gen audit dg6
contains "$stdout" "order               6, the element's degree" "middle row exact to 5"
expect 0 dpsbp-gen audit dg6 --json
[[ $(json "$stdout" order) == 6 && $(json "$stdout" interior_order) == 5 ]] || fail "the orders of dg6 in JSON"
