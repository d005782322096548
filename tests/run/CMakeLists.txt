foreach(name run converge restart disasters steps)
  dpsbp_shell_test(${name})
endforeach()
