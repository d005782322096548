foreach(name run converge restart disasters)
  dpsbp_shell_test(${name})
endforeach()
