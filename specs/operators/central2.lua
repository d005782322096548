return {
  name = "central2",
  family = "central",
  order = 2,
  rows = 1,
}
