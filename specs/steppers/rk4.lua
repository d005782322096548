-- The classical method: four stages, fourth order.
return {
  name = "rk4",
  source = "Kutta (1901); the fifth stage and the embedded weights are Zonneveld's (1963)",
  order = 4,
  a = {
    { 1 / 2 },
    { 0, 1 / 2 },
    { 0, 0, 1 },
    { 5 / 32, 7 / 32, 13 / 32, -1 / 32 }, -- taken only for an automatic step
  },
  b = { 1 / 6, 1 / 3, 1 / 3, 1 / 6, 0 },
  embedded = { order = 3, b = { -1 / 2, 7 / 3, 7 / 3, 13 / 6, -16 / 3 } },
}
