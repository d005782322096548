#!/usr/bin/env bash
# However an editor saves a case, and whatever the locale, the result is the same.
# shellcheck source=tests/run/cases.sh
source "$SOURCE/tests/run/cases.sh"

{ echo "-- Écoulement, 2π" && cat line.lua; } >plain.lua
{ printf '\xef\xbb\xbf' && cat plain.lua; } >bom.lua
sed 's/$/\r/' plain.lua >crlf.lua
iconv -f UTF-8 -t UTF-16 crlf.lua >utf16.lua
for form in plain bom crlf utf16; do
  expect 0 dpsbp run "$form.lua" --out "$form"
  same plain "$form" final.csv history.csv
done

# A locale of the test's own, since few machines have one with a decimal comma.
printf 'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n' >comma.txt
mkdir locales
localedef -c -i ./comma.txt locales/comma 2>/dev/null || true
in_locale() { LOCPATH=$PWD/locales LC_ALL='' LC_NUMERIC=comma "$@"; }
[[ $(in_locale env printf %.1f 1) == 1,0 ]] || skip "localedef cannot make a locale"
# With LOCPATH set, glibc's newlocale() leaks when libp11-kit, which NetCDF brings in, starts up.
echo leak:__argz_add_sep >known-leaks
LSAN_OPTIONS=suppressions=$PWD/known-leaks expect 0 in_locale dpsbp run plain.lua --out comma --set time.stop=0.1
same plain comma final.csv history.csv series.pvd
