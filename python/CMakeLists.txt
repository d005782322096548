# The module is plain Python. It finds libdpsbp through library-path, which is relative, so that a tree can be moved.
set(DPSBP_PYTHON_DIR lib/python3/dist-packages CACHE STRING "Where the Python module goes, under the prefix")

file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} dpsbp/*.py dpsbp/py.typed)
foreach(source ${sources})
  configure_file(${source} ${source} COPYONLY)
endforeach()

function(write_library_path file module_folder library_folder)
  file(RELATIVE_PATH way ${module_folder} ${library_folder}/libdpsbp.so.${PROJECT_VERSION_MAJOR})
  file(CONFIGURE OUTPUT ${file} CONTENT "@way@\n" @ONLY)
endfunction()

cmake_path(ABSOLUTE_PATH DPSBP_PYTHON_DIR BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX} OUTPUT_VARIABLE installed)
write_library_path(dpsbp/library-path ${CMAKE_CURRENT_BINARY_DIR}/dpsbp ${CMAKE_LIBRARY_OUTPUT_DIRECTORY})
write_library_path(installed/library-path ${installed}/dpsbp ${CMAKE_INSTALL_FULL_LIBDIR})
install(FILES ${sources} ${CMAKE_CURRENT_BINARY_DIR}/installed/library-path DESTINATION ${DPSBP_PYTHON_DIR}/dpsbp)
