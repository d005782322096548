foreach(test growth report staleness)
  dpsbp_shell_test(${test})
endforeach()
dpsbp_c_test(claims dpsbp_generated)

# Billions of node stages, of code that other tests run too.
if(NOT DPSBP_SANITIZE)
  dpsbp_shell_test(shear)
endif()
