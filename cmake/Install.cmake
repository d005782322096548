# libdpsbp, the install rules and the package. The programs find lib/dpsbp and share/dpsbp relative to themselves, so
# an installed tree can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The library takes from the runtime just what the functions of dpsbp.h need, and exports only those.
set(public_header ${PROJECT_SOURCE_DIR}/runtime/include/dpsbp.h)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${public_header})
file(READ ${public_header} declarations)
string(REGEX MATCHALL "dpsbp_[a-z0-9_]+\\(" public_functions "${declarations}")
list(TRANSFORM public_functions REPLACE "(.*)\\(" "LINKER:--undefined=\\1")
add_library(dpsbp_library SHARED)
target_link_libraries(dpsbp_library PRIVATE dpsbp_generated)
target_link_options(dpsbp_library PRIVATE ${public_functions} LINKER:--as-needed)
if(NOT DPSBP_SANITIZER_FLAGS)
  target_link_options(dpsbp_library PRIVATE LINKER:--no-undefined)
endif()
set_target_properties(dpsbp_library PROPERTIES
  OUTPUT_NAME dpsbp EXPORT_NAME dpsbp VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
  PUBLIC_HEADER ${public_header})

set_target_properties(dpsbp dpsbp-gen dpsbp_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS dpsbp dpsbp-gen DESTINATION bin)
install(TARGETS dpsbp_library EXPORT dpsbp INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS dpsbp_program DESTINATION ${DPSBP_ARCHIVE_DIR})
install(DIRECTORY specs templates DESTINATION share/dpsbp)
install(DIRECTORY runtime/include runtime/kernel runtime/mesh DESTINATION share/dpsbp/runtime
        FILES_MATCHING PATTERN *.h)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR} PATTERN build EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)

install(EXPORT dpsbp NAMESPACE dpsbp:: FILE dpsbpConfig.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/dpsbp)
write_basic_package_version_file(configured/dpsbpConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/configured/dpsbpConfigVersion.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/dpsbp)
file(RELATIVE_PATH prefix_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" prefix_from_pkgconfig ${prefix_from_pkgconfig})
configure_file(cmake/dpsbp.pc.in configured/dpsbp.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/configured/dpsbp.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

configure_file(cmake/Package.cmake.in configured/Package.cmake @ONLY)
set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_BINARY_DIR}/configured/Package.cmake)
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_CONTACT "The dpsbp project" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION "Derives and verifies derivative operators from Lua specs, generates vector kernels
for them, and solves conservation laws on periodic meshes.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc, libc6-dev, gnuplot-nox | gnuplot-x11 | gnuplot-qt")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-dejavu-core, openmpi-bin")
include(CPack)
