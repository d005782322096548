foreach(name formats pictures folders)
  dpsbp_shell_test(${name})
endforeach()
