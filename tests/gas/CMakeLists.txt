dpsbp_c_test(rates test_schemes dpsbp_generated)
foreach(name figures commands)
  dpsbp_shell_test(${name})
endforeach()
