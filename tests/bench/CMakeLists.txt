# cmake --build build --target benchmark, or benchmark-commands for that part alone
list(GET isas 0 isa)
add_executable(bench-measure measure.c baseline.c machine.c)
target_link_libraries(bench-measure PRIVATE dpsbp_generated)
set_source_files_properties(baseline.c machine.c PROPERTIES COMPILE_OPTIONS "${isa_options_${isa}};-O3;-ffp-contract=fast")

set(arguments $<TARGET_FILE:bench-measure>)
set(yardstick ${DPSBP_REFERENCE_DIR}/../yardstick.c)
if(EXISTS ${yardstick})
  add_custom_command(OUTPUT yardstick DEPENDS ${yardstick} VERBATIM
    COMMAND ${CMAKE_C_COMPILER} -O3 -march=native -fno-math-errno -fopenmp ${yardstick} -lm -o yardstick)
  set(built_yardstick ${CMAKE_CURRENT_BINARY_DIR}/yardstick)
  list(APPEND arguments --yardstick ${built_yardstick})
endif()
if(MPI_C_FOUND)
  list(APPEND arguments --mpirun ${MPIEXEC_EXECUTABLE})
endif()
add_custom_target(benchmark COMMAND lua5.4 ${CMAKE_CURRENT_SOURCE_DIR}/compare.lua ${arguments}
                  DEPENDS bench-measure ${built_yardstick} USES_TERMINAL VERBATIM)

add_custom_target(benchmark-commands COMMAND lua5.4 ${CMAKE_CURRENT_SOURCE_DIR}/commands.lua $<TARGET_FILE:dpsbp>
                  USES_TERMINAL VERBATIM)
add_dependencies(benchmark benchmark-commands)

# A baseline is fair only if it computes the same thing.
dpsbp_test(bench/baseline-dg bench-measure check dg3 3 0 1)
dpsbp_test(bench/baseline-fd bench-measure check fd6 2 19 1)
