-- A sine wave travels once round the interval; the exact solution is known.
return {
  equation = "advection",
  parameters = { a = 1 },
  operator = "dg4",
  mesh = { domain = { 0, 1 }, elements = 4 },
  exact = function(x, t)
    return { u = math.sin(2 * math.pi * (x - parameters.a * t)) }
  end,
  time = { stop = 1 },
}
