dpsbp_shell_test(solver)
dpsbp_shell_test(manual)
dpsbp_test(install/install bash ${CMAKE_CURRENT_SOURCE_DIR}/install.sh ${CMAKE_COMMAND} ${CMAKE_C_COMPILER}
           ${DPSBP_SANITIZER_FLAGS})
# package.sh builds the project again, so only .ci/run runs it.
