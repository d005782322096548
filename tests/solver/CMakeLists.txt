foreach(name stepping refusals methods control stability)
  dpsbp_c_test(${name} test_schemes dpsbp_generated)
endforeach()
target_link_options(solver-stepping PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=posix_memalign)
