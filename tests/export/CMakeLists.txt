dpsbp_shell_test(header)
dpsbp_test(export/data /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/data.py)
