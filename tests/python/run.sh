# Runs one of this folder's tests on the module of the build tree, in a scratch folder. Argument: NAME
# shellcheck shell=bash source=../support/support.sh
source "$SOURCE/tests/support/support.sh"
# shellcheck source=python.sh
source "$SOURCE/tests/python/python.sh"

library=$BIN/../lib/libdpsbp.so
python_can_load "$library" || skip "Python cannot load this compiler's sanitizer"
PYTHONPATH=$BIN/../python python_on "$library" "$SOURCE/tests/python/test_$1.py"
