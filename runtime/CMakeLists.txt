file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/cli/main.c)
add_library(dpsbp_runtime STATIC ${sources})
target_link_libraries(dpsbp_runtime PUBLIC dpsbp_common OpenMP::OpenMP_C PkgConfig::LAPACKE PkgConfig::ARPACK
                                           PkgConfig::FFTW PkgConfig::NETCDF PkgConfig::HDF5 PkgConfig::NETTLE
                                           ${CMAKE_DL_LIBS})
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  foreach(isa avx512 avx2)
    set_source_files_properties(formula/machine_${isa}.c PROPERTIES COMPILE_OPTIONS "${isa_options_${isa}}")
  endforeach()
endif()
if(MPI_C_FOUND)
  target_link_libraries(dpsbp_runtime PUBLIC MPI::MPI_C)
  target_compile_definitions(dpsbp_runtime PRIVATE DPSBP_MPI)
endif()

add_library(dpsbp_main OBJECT cli/main.c)
add_executable(dpsbp)
target_link_libraries(dpsbp PRIVATE dpsbp_main dpsbp_generated)
target_link_libraries(dpsbp_main PRIVATE dpsbp_runtime)

# The same program with one operator and its kernels. Those of the other operators are built when asked for.
foreach(name ${DPSBP_OPERATORS})
  add_executable(dpsbp-${name} ${DPSBP_OBJECTS_OF_${name}})
  target_link_libraries(dpsbp-${name} PRIVATE dpsbp_main dpsbp_runtime)
  if(NOT name IN_LIST DPSBP_LINKED_OPERATORS)
    set_target_properties(dpsbp-${name} PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()
endforeach()
