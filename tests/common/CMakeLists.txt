foreach(name text names file options script sandbox repeatable pattern plot)
  dpsbp_c_test(${name} dpsbp_common)
endforeach()
dpsbp_shell_test(circles)
