foreach(test claims growth report staleness)
  dpsbp_shell_test(${test})
endforeach()

# Billions of node stages, of code that other tests run too.
if(NOT DPSBP_SANITIZE)
  dpsbp_shell_test(shear)
endif()
