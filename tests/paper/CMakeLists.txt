dpsbp_shell_test(report)
