dpsbp_c_test(load dpsbp_generated)
dpsbp_shell_test(bad-input)
dpsbp_shell_test(saved-forms)
dpsbp_c_test(functions test_schemes dpsbp_generated)
