#!/usr/bin/env bash
# Makes the Debian package from a copy of the sources, deletes the copy, and uses what the package holds, also on
# older processors under qemu. Installs nothing.
SOURCE=$(cd "$(dirname "$0")/../.." && pwd) BIN=/nonexistent
# shellcheck source=../support/support.sh
source "$SOURCE/tests/support/support.sh"
# shellcheck source=installed.sh
source "$SOURCE/tests/install/installed.sh"

# The build folder is for this machine alone, and the package must not be.
mkdir checkout
git -C "$SOURCE" ls-files -z --cached --others --exclude-standard | tar -C "$SOURCE" --null -T - -c | tar -C checkout -x
CFLAGS=-march=native expect 0 cmake -S checkout -B checkout/build -G Ninja -DDPSBP_FUSED=dg2 -DDPSBP_ISAS=avx512
CFLAGS=-march=native expect 0 cpack --config checkout/build/CPackConfig.cmake
mv checkout/build/dpsbp_*.deb dpsbp.deb
rm -rf checkout

expect 0 dpkg-deb --field dpsbp.deb Depends
contains "$stdout" gcc gnuplot liblua5.4-0 libmpfr libnetcdf libgomp1 python3-numpy python3-scipy
expect 0 lintian --fail-on error dpsbp.deb
dpkg-deb --extract dpsbp.deb root
contains root/usr/share/doc/dpsbp/copyright "The dpsbp contributors" FFTW
check_installed "$PWD/root/usr" cmake cc
[[ -f root/usr/lib/python3/dist-packages/dpsbp/__init__.py ]] || fail "Debian's Python would not find the module"

settings=(turbulence --set operator=dg2 --set mesh.elements=4 --set time.stop=0.01 --threads 1)
expect 0 root/usr/bin/dpsbp run "${settings[@]}" --out native
is_png native/final-vorticity.png
if grep -qw avx512dq /proc/cpuinfo; then contains native/summary.json '"kernels": "avx512"'; fi
for pair in qemu64:portable Haswell:avx2; do
  expect 0 qemu-x86_64 -cpu "${pair%:*}" root/usr/bin/dpsbp run "${settings[@]}" --out "$pair"
  contains "$pair/summary.json" "\"kernels\": \"${pair#*:}\""
done

# OpenBLAS picks its own kernels. It would take qemu's AMD for an Opteron, and use 3DNow.
unset OPENBLAS_CORETYPE
expect 0 qemu-x86_64 -cpu qemu64,vendor=GenuineIntel root/usr/bin/dpsbp-gen audit fd4
