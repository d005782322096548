pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
set(DPSBP_REFERENCE_DIR ${PROJECT_SOURCE_DIR}/../shared/reference CACHE PATH
    "Published tables and independent values; tests that need them are skipped without")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

add_library(test_support STATIC support/support.c)
target_link_libraries(test_support PUBLIC dpsbp_common PkgConfig::CMOCKA)

# Every test finds the programs, the sources and the reference data through its environment, and exits with
# 77 to be counted as skipped.
function(dpsbp_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600 ENVIRONMENT
    "BIN=${PROJECT_BINARY_DIR}/bin;SOURCE=${PROJECT_SOURCE_DIR};REFERENCE=${DPSBP_REFERENCE_DIR};OMP_WAIT_POLICY=passive;XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/tests/cache")
endfunction()

# dpsbp_c_test(NAME LIBRARY...): NAME.c in the calling folder, with cmocka.
function(dpsbp_c_test name)
  get_filename_component(area ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  add_executable(${area}-${name} ${name}.c)
  target_link_libraries(${area}-${name} PRIVATE ${ARGN} test_support)
  dpsbp_test(${area}/${name} ${area}-${name})
endfunction()

# dpsbp_shell_test(NAME): NAME.sh in the calling folder.
function(dpsbp_shell_test name)
  get_filename_component(area ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  dpsbp_test(${area}/${name} bash ${CMAKE_CURRENT_SOURCE_DIR}/${name}.sh)
endfunction()

file(GLOB areas CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(area ${areas})
  get_filename_component(folder ${area} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
