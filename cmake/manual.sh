#!/usr/bin/env bash
# Usage: manual.sh FOLDER VERSION PROGRAM...
# Makes FOLDER anew, with a man page for each program and for each of its commands, from their --help.
set -euo pipefail
folder=$1 version=$2 converter=$(dirname "$0")/manual.awk

# write_page NAME SUMMARY, with the help as its input.
write_page() {
  awk -v page="$1" -v summary="$2" -v program="$program" -v version="$version" -f "$converter" |
    gzip -9n >"$folder/$1.1.gz"
}

mkdir -p "$folder"
rm -f "$folder"/*.1.gz
for path in "${@:3}"; do
  program=${path##*/}
  help=$("$path" --help)
  about=$(awk -v RS= 'NR == 2 { gsub(/\n/, " "); sub(/\.$/, ""); print }' <<<"$help")
  write_page "$program" "${about,}" <<<"$help"
  sed -n '/^Commands:$/,/^$/s/^  //p' <<<"$help" | while read -r command summary; do
    "$path" "$command" --help </dev/null | write_page "$program-$command" "$summary"
  done
done
