# shellcheck shell=bash
# shellcheck source=../python/python.sh
source "$SOURCE/tests/python/python.sh"

# check_installed PREFIX CMAKE COMPILER [FLAG]...: uses an installed tree as people would.
check_installed() {
  local prefix=$1 cmake=$2 compiler=$3 flags=("${@:4}") library words error
  library=$(find "$prefix" -name libdpsbp.so)

  expect 0 gzip -t "$prefix"/share/man/man1/dpsbp{,-run,-gen,-gen-audit}.1.gz

  # Only the installed tree has this case, so finding it shows that the sources are not used.
  cp "$prefix"/share/dpsbp/specs/cases/{advection-wave,installed}.lua
  expect 0 "$prefix/bin/dpsbp" run installed --set operator=dg5 --out run
  error=$(json run/summary.json l2_error u)
  holds "$error < 1e-3"
  expect 0 "$prefix/bin/dpsbp-gen" solver dg4 advection --isa portable -o mine
  expect 0 ./mine run installed --set operator=dg4 --out mine-run
  [[ $(json mine-run/summary.json kernels) == portable ]] || fail "--isa is not followed"

  diff <(nm -D --defined-only "$library" | awk '{ print $3 }' | sort) \
    <(grep -oE '\bdpsbp_[a-z0-9_]+\(' "$prefix/include/dpsbp.h" | tr -d '(' | sort -u) ||
    fail "the library's exports differ from dpsbp.h"
  # OpenBLAS can hang as it is loaded, and a library has no way to prevent that.
  expect 0 ldd "$library"
  lacks "${stdout:?}" blas

  cp -r "$prefix/share/doc/dpsbp/examples/library" example
  expect 0 "$cmake" -S example -B example/build -G Ninja -DCMAKE_PREFIX_PATH="$prefix" \
    -DCMAKE_C_COMPILER="$compiler" -DCMAKE_C_FLAGS="${flags[*]}"
  expect 0 "$cmake" --build example/build
  expect 0 example/build/advect dg5
  holds "$(awk '{ print $3 }' "${stdout:?}") < 1e-5"
  refuses 'did you mean "dg4"' example/build/advect dg44

  # pkg-config escapes spaces with backslashes.
  # shellcheck disable=SC2162
  read -a words < <(PKG_CONFIG_PATH=${library%/*}/pkgconfig pkg-config --cflags --libs dpsbp)
  awk '/^```/ { inside = $0 == "```c"; next } inside' "$prefix/share/doc/dpsbp/docs/library.md" >manual.c
  expect 0 "$compiler" -std=c99 -Wall -Wextra -Wpedantic -Werror "${flags[@]}" manual.c "${words[@]}" -o manual
  LD_LIBRARY_PATH=${library%/*} expect 0 ./manual installed
  holds "abs($(awk '{ print $NF }' "$stdout") / $error - 1) < 1e-3" # it prints four digits

  # The Python module, on the library beside it, with an operator that the dpsbp-gen beside that derives.
  local modules
  modules=$(dirname "$(find "$prefix" -name library-path)")/..
  if python_can_load "$library"; then
    PYTHONPATH=$modules XDG_CACHE_HOME=$PWD/cache expect 0 python_on "$library" -c 'import dpsbp, sys
solver = dpsbp.Case("installed", {"operator": "dg5"}).start()
solver.advance()
print(solver.l2_error()["u"], len(dpsbp.Operator(sys.argv[1]).x))' "$prefix/share/dpsbp/specs/operators/dg3.lua"
    read -ra words <"$stdout"
    holds "abs(${words[0]} / $error - 1) < 1e-2 and ${words[1]} == 4"
  fi

  # A program from the header of the first release, which needs a kernel that is made on demand.
  expect 0 "$compiler" -std=c99 -Wall -Werror "${flags[@]}" "$SOURCE/tests/install/version-1/program.c" "$library" -lm -o old
  XDG_CACHE_HOME=$PWD/cache LD_LIBRARY_PATH=${library%/*} expect 0 ./old
}
