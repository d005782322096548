# cmake --build build --target benchmark, or benchmark-commands or benchmark-ranks for one part
list(GET isas 0 isa)
add_library(bench_measure OBJECT measure.c baseline.c machine.c)
target_link_libraries(bench_measure PRIVATE dpsbp_runtime)
add_executable(bench-measure)
target_link_libraries(bench-measure PRIVATE bench_measure dpsbp_generated)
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

if(MPI_C_FOUND)
  add_executable(bench-lone-rank lone_rank.c)
  target_link_libraries(bench-lone-rank PRIVATE bench_measure dpsbp_generated)
  add_custom_target(benchmark-ranks COMMAND lua5.4 ${CMAKE_CURRENT_SOURCE_DIR}/ranks.lua $<TARGET_FILE:bench-measure>
                    --lone $<TARGET_FILE:bench-lone-rank> USES_TERMINAL VERBATIM)
  add_dependencies(benchmark benchmark-ranks)
endif()

# A baseline is fair only if it computes the same thing.
dpsbp_test(bench/baseline-dg bench-measure check swe2d dg3 3 0 1)
dpsbp_test(bench/baseline-fd bench-measure check swe2d fd6 2 19 1)
