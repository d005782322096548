foreach(name figures formats precision published)
  dpsbp_test(audit/${name} /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}.py)
endforeach()
dpsbp_shell_test(command)
