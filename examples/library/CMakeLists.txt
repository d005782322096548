# A project outside dpsbp:  cmake -S . -B build && cmake --build build && build/advect
cmake_minimum_required(VERSION 3.22)
project(advect LANGUAGES C)

find_package(dpsbp 0.1 REQUIRED)
add_executable(advect advect.c)
target_link_libraries(advect PRIVATE dpsbp::dpsbp m)
