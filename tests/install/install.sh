# cmake --install, and the installed tree after a move. Arguments: CMAKE COMPILER [FLAG]...
# shellcheck shell=bash source=../support/support.sh
source "$SOURCE/tests/support/support.sh"
# shellcheck source=installed.sh
source "$SOURCE/tests/install/installed.sh"

# Naming the component keeps the user's own install_manifest.txt.
expect 0 "$1" --install "$BIN/.." --prefix "$PWD/first" --component Unspecified
mv first "moved here"
cmp "$SOURCE/LICENSE" "moved here/share/doc/dpsbp/LICENSE"
check_installed "$PWD/moved here" "$@"
