cmake_minimum_required(VERSION 3.22)
project(dpsbp VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Generator and solver for dual-pairing summation-by-parts operators")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Settings)
include(Dependencies)

add_subdirectory(common)
add_subdirectory(generator)
include(Generate)
add_subdirectory(runtime)
include(Toolchain)
include(Install)
add_subdirectory(python)

include(CTest)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
