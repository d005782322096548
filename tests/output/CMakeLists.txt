foreach(name formats pictures scales folders terminal)
  dpsbp_shell_test(${name})
endforeach()
dpsbp_c_test(frames dpsbp_generated)
