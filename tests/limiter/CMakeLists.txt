dpsbp_c_test(rough test_schemes dpsbp_generated)
foreach(name shocks shores commands monai)
  dpsbp_shell_test(${name})
endforeach()
