foreach(name published families verify refusals)
  dpsbp_c_test(${name} dpsbp_generator)
endforeach()
dpsbp_shell_test(derive)
