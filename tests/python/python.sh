# shellcheck shell=bash
# A library built with AddressSanitizer needs that loaded before Python itself. Only GCC names it in the library.
python_can_load() { [[ $(nm -D "$1") != *__asan_init* || $(ldd "$1") == *libasan* ]]; }

# python_on LIBRARY ARGUMENT...: Debian's Python. It leaks at its exit, and SciPy's C++ must be there for the sanitizer.
python_on() {
  local sanitizer
  sanitizer=$(ldd "$1" | awk '/libasan/ { print $3 " libstdc++.so.6" }')
  LD_PRELOAD=$sanitizer ASAN_OPTIONS=detect_leaks=0 /usr/bin/python3 -B "${@:2}"
}
