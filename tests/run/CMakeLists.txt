foreach(name run converge restart disasters steps boundaries)
  dpsbp_shell_test(${name})
endforeach()
