#!/usr/bin/env bash
# The stored samples: version 1 of a study's files, and those of the paper from before studies had a version.
source "$SOURCE/tests/support/support.sh"
samples=$SOURCE/tests/study

cp -r "$samples/version-1" out
record=sample/0-spectrum/job.txt
sed -i -E "s/^[0-9a-f]{64} program/$(printf %064d 0) program/" out/$record
sample() { dpsbp study "$samples/version-1/sample.lua" --out out "$@"; }
expect 0 sample
contains "$stderr" "redoing 1 of its jobs"
diff <(grep -v dpsbp_version out/summary.json) <(grep -v dpsbp_version "$samples/version-1/summary.json")
diff <(sed -E 's/^[0-9a-f]{64} //' out/$record) <(sed -E 's/^[0-9a-f]{64} //' "$samples/version-1/$record")

refuses "another study" dpsbp study gamma --out out
sed -i 's/^    "format_version": 1/    "format_version": 2/' out/summary.json
refuses "a later release" sample
expect 0 sample --overwrite

# The old results stay as they are; and once the folder is taken over, none of them counts.
cp -r "$samples/unversioned" old
refuses "an earlier release" dpsbp paper --quick --study gamma --out old
refuses "an earlier release" dpsbp study gamma --quick --out old
diff -r old "$samples/unversioned"
expect 0 dpsbp paper --quick --study gamma --out old --overwrite
[[ $(json old/summary.json jobs burgers/dg4-split) == "out of date" ]] || fail "an old job was taken for new"
diff -r old/burgers "$samples/unversioned/burgers"
