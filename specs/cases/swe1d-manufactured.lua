-- A manufactured shallow-water wave in 1D, whose velocity changes sign.
return {
  equation = "swe1d",
  parameters = { g = 1 },
  operator = "dg4",
  mesh = { domain = { 0, 1 }, elements = 4 },

  exact = function(x, t)
    local phase = 2 * math.pi * x - 3 * t
    local h, u = 2 + 0.3 * math.sin(phase), 0.1 + 0.4 * math.cos(phase)
    return { h = h, hu = h * u }
  end,
  source = "manufactured",

  time = { stop = 0.2 },
}
