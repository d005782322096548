dpsbp_shell_test(tutorial)
