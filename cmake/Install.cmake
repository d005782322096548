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

set(manual_folder ${PROJECT_BINARY_DIR}/man/man1)
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/man/stamp COMMENT "Making the man pages" VERBATIM
  COMMAND bash ${PROJECT_SOURCE_DIR}/cmake/manual.sh ${manual_folder} ${PROJECT_VERSION}
          $<TARGET_FILE:dpsbp> $<TARGET_FILE:dpsbp-gen>
  COMMAND ${CMAKE_COMMAND} -E touch ${PROJECT_BINARY_DIR}/man/stamp
  DEPENDS dpsbp dpsbp-gen cmake/manual.sh cmake/manual.awk)
add_custom_target(manual ALL DEPENDS ${PROJECT_BINARY_DIR}/man/stamp)
install(DIRECTORY ${manual_folder} DESTINATION ${CMAKE_INSTALL_MANDIR})

install(EXPORT dpsbp NAMESPACE dpsbp:: FILE dpsbpConfig.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/dpsbp)
write_basic_package_version_file(configured/dpsbpConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/configured/dpsbpConfigVersion.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/dpsbp)
file(RELATIVE_PATH prefix_from_pkgconfig ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" prefix_from_pkgconfig ${prefix_from_pkgconfig})
configure_file(cmake/dpsbp.pc.in configured/dpsbp.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/configured/dpsbp.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# Debian wants an address. This one is reserved for examples, and reaches nobody.
set(default_contact "The dpsbp contributors <dpsbp@example.org>")
set(CPACK_PACKAGE_CONTACT ${default_contact} CACHE STRING "The package's maintainer, as NAME <ADDRESS>")
if(CPACK_PACKAGE_CONTACT STREQUAL "The dpsbp project") # the default that older build folders have cached
  set(CPACK_PACKAGE_CONTACT ${default_contact})
endif()

# Package.cmake sets DPSBP_DEBIAN for the package's own build.
if(DPSBP_DEBIAN)
  file(READ LICENSE licence)
  string(TIMESTAMP package_date "%a, %d %b %Y %H:%M:%S +0000" UTC)
  set(debian ${PROJECT_BINARY_DIR}/configured)
  configure_file(cmake/copyright.in ${debian}/copyright @ONLY)
  configure_file(cmake/changelog.in ${debian}/changelog @ONLY)
  execute_process(COMMAND gzip -9nf ${debian}/changelog COMMAND_ERROR_IS_FATAL ANY)
  install(FILES ${debian}/copyright ${debian}/changelog.gz DESTINATION ${CMAKE_INSTALL_DOCDIR})
else()
  install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
endif()

file(CONFIGURE OUTPUT configured/triggers CONTENT "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/configured/triggers ${PROJECT_SOURCE_DIR}/python/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
configure_file(cmake/Package.cmake.in configured/Package.cmake @ONLY)
set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_BINARY_DIR}/configured/Package.cmake)
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_DESCRIPTION "Derives and verifies derivative operators from Lua specs, generates vector
kernels for them, and solves conservation laws on periodic meshes.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gcc, libc6-dev, python3, python3-numpy, python3-scipy, gnuplot-nox | gnuplot-x11 | gnuplot-qt")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-dejavu-core, openmpi-bin")
include(CPack)
