dpsbp_test(emit/generated-is-current ${CMAKE_COMMAND} -DCHECK=ON ${DPSBP_SYNC_GENERATED})
dpsbp_shell_test(emit)
dpsbp_shell_test(equation_errors)
dpsbp_c_test(calculus dpsbp_generator)
