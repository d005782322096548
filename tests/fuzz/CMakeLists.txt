# dpsbp_fuzzer(NAME LIBRARY SEED_GLOB...): NAME.c, run by `tests/fuzz/run NAME`. The globs start at the project's
# root. Other builds only compile the file, so that it keeps up with the code.
function(dpsbp_fuzzer name library)
  if(DPSBP_FUZZ)
    add_executable(fuzz-${name} ${name}.c)
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
    list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
    file(GLOB seeds ${ARGN})
    file(COPY ${seeds} DESTINATION ${PROJECT_BINARY_DIR}/corpus/${name})
  else()
    add_library(fuzz-${name} OBJECT ${name}.c)
  endif()
  target_link_libraries(fuzz-${name} PRIVATE ${library} test_support)
endfunction()

dpsbp_fuzzer(text dpsbp_common .luacheckrc specs/operators/fd4.lua)
dpsbp_fuzzer(operator dpsbp_generator specs/operators/*.lua)
