foreach(name figures direct search targets rivals random)
  dpsbp_c_test(${name} dpsbp_generator)
endforeach()
