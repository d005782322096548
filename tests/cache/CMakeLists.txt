foreach(name specs store)
  dpsbp_shell_test(${name})
endforeach()
dpsbp_c_test(random test_schemes dpsbp_generated)
