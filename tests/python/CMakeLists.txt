foreach(name operators cases rates misuse interrupts manual prototypes)
  dpsbp_test(python/${name} bash ${CMAKE_CURRENT_SOURCE_DIR}/run.sh ${name})
endforeach()
