-- A manufactured shallow-water wave that crosses a rotating rectangle at an angle.
return {
  equation = "swe2d",
  parameters = { g = 1, f = 0.5 },
  operator = "dg4",
  mesh = { domain = { { 0, 1 }, { 0, 2 } }, elements = { 2, 2 } },

  -- No wave speed passes through zero, where the error made at an interface would stay there and cost half an order.
  exact = function(x, y, t)
    local phase = 2 * math.pi * x + math.pi * y - 3 * t
    local s, c = math.sin(phase), math.cos(phase)
    local h, u, v = 2 + 0.3 * s, 0.7 + 0.2 * c, -0.7 + 0.1 * s
    return { h = h, hu = h * u, hv = h * v }
  end,
  source = "manufactured",

  time = { stop = 0.1 },
}
