dpsbp_shell_test(header)
foreach(name data fortran)
  dpsbp_test(export/${name} /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
endforeach()
