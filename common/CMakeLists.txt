file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(dpsbp_common STATIC ${sources})
target_compile_definitions(dpsbp_common PRIVATE DPSBP_VERSION="${PROJECT_VERSION}")
target_link_libraries(dpsbp_common PUBLIC PkgConfig::LUA PkgConfig::JANSSON m)
