-- The slowest seiche of a closed rectangular basin. Its period is Merian's, 2 L / sqrt(g H): see Rabinovich
-- (2009), Seiches and harbor oscillations, in the Handbook of Coastal and Ocean Engineering. `exact` is the
-- linear wave, so the error cannot fall below about the square of the amplitude over the depth.
local length, width, depth, amplitude, g = 10000, 2000, 10, 1e-4, 9.81
local speed = math.sqrt(g * depth)
local period = 2 * length / speed

return {
  equation = "swe2d",
  parameters = { g = g },
  operator = "dg4",
  mesh = { domain = { { 0, length }, { 0, width } }, elements = { 10, 2 } },
  boundary = "wall",

  exact = function(x, _, t)
    local across, phase = math.pi * x / length, 2 * math.pi * t / period
    return {
      h = depth + amplitude * math.cos(across) * math.cos(phase),
      hu = amplitude * speed * math.sin(across) * math.sin(phase),
      hv = 0,
    }
  end,

  time = { stop = 3 * period },
  output = {
    probes = { shore = { 0, width / 2 } },
    pictures = { "h" },
    units = { x = "m", y = "m", time = "s", h = "m" },
  },
}
