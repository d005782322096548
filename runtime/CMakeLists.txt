# These are compiled once for each instruction set.
set(vectorised formula/machine.c limiter/bundle.c limiter/fluxes.c limiter/roughness.c)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(REMOVE_ITEM sources cli/main.c ${vectorised})
add_library(dpsbp_runtime STATIC ${sources})
target_link_libraries(dpsbp_runtime PUBLIC dpsbp_common OpenMP::OpenMP_C PkgConfig::LAPACKE PkgConfig::ARPACK
                                           PkgConfig::FFTW PkgConfig::NETCDF PkgConfig::HDF5 PkgConfig::NETTLE
                                           ${CMAKE_DL_LIBS})
set(isas portable)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  list(APPEND isas avx512 avx2)
endif()
foreach(isa ${isas})
  add_library(dpsbp_${isa} OBJECT ${vectorised})
  target_compile_options(dpsbp_${isa} PRIVATE ${isa_options_${isa}})
  target_link_libraries(dpsbp_${isa} PRIVATE dpsbp_common)
  list(APPEND DPSBP_VECTORISED_OBJECTS $<TARGET_OBJECTS:dpsbp_${isa}>)
endforeach()
target_sources(dpsbp_runtime PRIVATE ${DPSBP_VECTORISED_OBJECTS})
set(DPSBP_VECTORISED_OBJECTS ${DPSBP_VECTORISED_OBJECTS} PARENT_SCOPE)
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
