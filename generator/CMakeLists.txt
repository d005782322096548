file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(REMOVE_ITEM sources ${CMAKE_CURRENT_SOURCE_DIR}/cli/main.c)
add_library(dpsbp_generator STATIC ${sources})
target_link_libraries(dpsbp_generator PUBLIC dpsbp_common PkgConfig::MPFR PkgConfig::NLOPT PkgConfig::LAPACKE)

add_executable(dpsbp-gen cli/main.c)
target_link_libraries(dpsbp-gen PRIVATE dpsbp_generator)
