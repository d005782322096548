return {
  name = "fd5",
  family = "fd",
  source = "Mattsson 2017, J. Comput. Phys. 335:283-310",
  order = 5,
  pins = {
    { 4, 4, "-13/40" },
  },
}
