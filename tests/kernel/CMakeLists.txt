# Unless the build chose its operators, these tests link the kernels of all: that is quicker than making each on demand.
if(DPSBP_FUSED)
  set(DPSBP_OTHER_KERNELS)
endif()

add_library(test_schemes STATIC schemes.c)
target_link_libraries(test_schemes PUBLIC test_support dpsbp_runtime)

foreach(name against_plain reference accuracy conservation tangent fluxes boundaries boxes)
  dpsbp_c_test(${name} test_schemes dpsbp_generated ${DPSBP_OTHER_KERNELS})
endforeach()
