# What `dpsbp-gen solver` needs to make a program: all of dpsbp but its generated code, and this build's commands.
set(DPSBP_ARCHIVE_DIR lib/dpsbp)
add_library(dpsbp_program STATIC
  $<TARGET_OBJECTS:dpsbp_main> $<TARGET_OBJECTS:dpsbp_runtime> $<TARGET_OBJECTS:dpsbp_common>
  ${DPSBP_VECTORISED_OBJECTS})
set_target_properties(dpsbp_program PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${DPSBP_ARCHIVE_DIR})

# Libraries are linked by the names that they have at run time, so that users need no development packages.
function(link_options variable)
  set(options -Wl,--as-needed)
  foreach(library ${ARGN})
    get_filename_component(folder "${library}" DIRECTORY)
    execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${library} OUTPUT_VARIABLE headers ERROR_QUIET)
    if(folder AND headers MATCHES "SONAME +([^\n]+)")
      list(APPEND options -l:${CMAKE_MATCH_1})
      if(NOT folder IN_LIST CMAKE_C_IMPLICIT_LINK_DIRECTORIES)
        list(APPEND options -L${folder} -Wl,-rpath,${folder})
      endif()
    elseif(folder)
      list(APPEND options ${library})
    else()
      list(APPEND options -l${library})
    endif()
  endforeach()
  set(${variable} ${options} PARENT_SCOPE)
endfunction()

# c_strings(VARIABLE WORD...): the words as C strings, with commas between.
function(c_strings variable)
  list(TRANSFORM ARGN REPLACE "([\"\\\\])" "\\\\\\1")
  list(JOIN ARGN "\", \"" joined)
  set(${variable} "\"${joined}\"" PARENT_SCOPE)
endfunction()

link_options(libraries ${LUA_LINK_LIBRARIES} ${JANSSON_LINK_LIBRARIES} ${LAPACKE_LINK_LIBRARIES}
  ${ARPACK_LINK_LIBRARIES} ${FFTW_LINK_LIBRARIES} ${NETCDF_LINK_LIBRARIES} ${HDF5_LINK_LIBRARIES} ${NETTLE_LINK_LIBRARIES}
  ${MPI_C_LIBRARIES} ${OpenMP_C_LIBRARIES} m)
separate_arguments(user_flags UNIX_COMMAND "${CMAKE_C_FLAGS} ${CMAKE_EXE_LINKER_FLAGS}")
c_strings(toolchain_compiler ${CMAKE_C_COMPILER})
c_strings(toolchain_archive ../${DPSBP_ARCHIVE_DIR}/libdpsbp_program.a)
c_strings(toolchain_compile -std=c11 -O2 -fPIC -fvisibility=hidden ${DPSBP_ARITHMETIC_FLAGS})
c_strings(toolchain_avx512 ${isa_options_avx512})
c_strings(toolchain_avx2 ${isa_options_avx2})
c_strings(toolchain_portable ${isa_options_portable})
c_strings(toolchain_link ${user_flags} ${DPSBP_SANITIZER_FLAGS} ${libraries})
c_strings(toolchain_generator ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/dpsbp-gen)

# The digest of the headers that kernels are compiled against, as runtime/cache/demand.c computes it.
file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/runtime/kernel/*.h ${PROJECT_SOURCE_DIR}/runtime/mesh/*.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
set(digests)
foreach(header ${headers})
  file(SHA256 ${header} digest)
  string(APPEND digests ${digest})
endforeach()
string(SHA256 toolchain_contract ${digests})
configure_file(cmake/configured.h.in configured/configured.h @ONLY)
