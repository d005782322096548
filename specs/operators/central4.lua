return {
  name = "central4",
  family = "central",
  order = 4,
  rows = 4,
}
