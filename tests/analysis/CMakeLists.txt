foreach(test reference shells spectrum)
  dpsbp_c_test(${test} dpsbp_generated)
endforeach()
foreach(test frames limiter perturb-command spectrum-command)
  dpsbp_shell_test(${test})
endforeach()

# Half a million stages, of code that the tests above run too.
if(NOT DPSBP_SANITIZE)
  dpsbp_shell_test(vortex)
endif()
