#!/usr/bin/env bash
# The stability commands leave a case's limiter out, and say so.
source "$SOURCE/tests/support/support.sh"

for command in spectrum perturb; do
  short=("$command" burgers --set time.stop=0.1 --set output.pictures=false)
  expect 0 dpsbp "${short[@]}" --out "$command"
  lacks "$stderr" limiter
  expect 0 dpsbp "${short[@]}" --set limiter=true --out "limited-$command"
  contains "$stderr" "note: " "the scheme without the limiter"
done
cmp spectrum/eigenvalues.csv limited-spectrum/eigenvalues.csv
cmp perturb/norms.csv limited-perturb/norms.csv
