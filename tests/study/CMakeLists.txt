foreach(test bad-input formats inputs page results)
  dpsbp_shell_test(${test})
endforeach()
