dpsbp_c_test(layouts dpsbp_generated)
