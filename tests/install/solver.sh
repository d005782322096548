# dpsbp-gen solver, from the build tree.
# shellcheck shell=bash source=../support/support.sh
source "$SOURCE/tests/support/support.sh"

# Names and paths stay text, in the generated C and in the compiler's commands.
odd="-o *é '\"\$(touch ran)\`touch ran\`;@??"
mkdir -- "$odd" "tmp $odd"
sed 's/"dg4"/"my-dg"/' "$SOURCE/specs/operators/dg4.lua" >"./$odd/1$odd.lua"
TMPDIR="$PWD/tmp $odd" expect 0 dpsbp-gen solver "./$odd/1$odd.lua" burgers --all-schemes -o "./$odd/new/$odd"
[[ -z $(ls -A "tmp $odd") ]] || fail "temporary files are left"
[[ -z $(find . -name ran) ]] || fail "a name was run as a command"
mv "./$odd/new/$odd" mine

# The same operator under another name gives the results of dpsbp, on a fused kernel.
settings=(burgers --set time.stop=0.01 --set 'output.pictures={}')
expect 0 ./mine run "${settings[@]}" --set operator=my-dg --out mine-run
[[ $(json mine-run/summary.json kernels) != plain ]] || fail "the rule is not fused"
expect 0 dpsbp run "${settings[@]}" --set kernels=plain --out plain-run
distance=$(paste -d, {mine,plain}-run/final.csv | awk -F, 'NR > 1 { sum += ($2 - $4) ^ 2 } END { print sqrt(sum) }')
holds "$distance < 1e-12"
refuses 'unknown equation "swe1d"' ./mine run swe1d --set operator=my-dg --out none
if [[ $(nm mine) != *__asan_init* ]]; then
  expect 0 bash -c 'ulimit -v 200000 && OPENBLAS_NUM_THREADS=2 exec timeout 60 ./mine list'
fi

# A failure leaves the old program, and nothing but a program is ever replaced.
cp mine before
echo 'return { name = "bad", family = "dg", degree = 0 }' >bad.lua
# A gas's kernels are linked when it is asked for by name.
expect 0 dpsbp-gen solver dg2 navier-stokes1d -o gas
CC=false expect 0 ./gas run sod --set operator=dg2 --set equation=navier-stokes1d --set output.pictures=false --out tube
lacks tube/summary.json '"kernels": "plain"'

refuses "bad.lua: degree" dpsbp-gen solver bad.lua -o mine
CC=false expect 1 dpsbp-gen solver dg1 advection -o mine
contains "$stderr" "false failed with status 1"
CC=no-such-compiler refuses "no such C compiler" dpsbp-gen solver dg1 -o mine
cmp mine before
refuses "bad.lua: exists and is not a program" dpsbp-gen solver dg1 -o bad.lua
contains bad.lua 'degree = 0'
refuses "cannot make the folder" dpsbp-gen solver dg1 advection -o bad.lua/mine
refuses "none of the specs is an operator" dpsbp-gen solver burgers -o mine
refuses "missing -o PROGRAM" dpsbp-gen solver dg1
