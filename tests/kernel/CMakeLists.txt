# One operator of each skeleton is also built for the instruction sets that the programs leave out.
set(extra_kernels)
foreach(isa avx512 avx2 portable)
  if(isa IN_LIST isas OR (NOT isa STREQUAL "portable" AND NOT CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64"))
    continue()
  endif()
  foreach(stem dg2 fd3)
    kernel_library(test_${isa}_${stem} ${stem} ${isa})
    list(APPEND extra_kernels test_${isa}_${stem})
  endforeach()
endforeach()

add_library(test_schemes STATIC schemes.c)
target_link_libraries(test_schemes PUBLIC test_support dpsbp_runtime)

dpsbp_c_test(against_plain test_schemes dpsbp_generated ${extra_kernels})
foreach(name reference accuracy conservation tangent fluxes)
  dpsbp_c_test(${name} test_schemes dpsbp_generated)
endforeach()
