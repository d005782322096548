dpsbp_c_test(choice dpsbp_generated)
foreach(test command reference)
  dpsbp_shell_test(${test})
endforeach()
