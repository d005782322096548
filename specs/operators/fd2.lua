return {
  name = "fd2",
  family = "fd",
  source = "Mattsson 2017, J. Comput. Phys. 335:283-310",
  order = 2,
}
