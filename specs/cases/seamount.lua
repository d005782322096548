-- A small wave crosses a seamount that rises to a fifth of the depth below the surface. The bed and the
-- wave's height are those of LeVeque (1998), Journal of Computational Physics 146, 346. His strip of raised
-- water is a Gaussian here.
local function bed(x, y) return 0.8 * math.exp(-5 * (x - 0.9) ^ 2 - 50 * (y - 0.5) ^ 2) end

return {
  equation = "swe2d",
  parameters = { g = 1 },
  operator = "dg4",
  mesh = { domain = { { 0, 2 }, { 0, 1 } }, elements = { 64, 32 } },
  fixed = { b = bed },
  boundary = { x = { kind = "wave", surface = 1, rest = 1 }, y = "wall" },

  initial = function(x, y)
    return { h = 1 - bed(x, y) + 0.01 * math.exp(-((x - 0.1) / 0.04) ^ 2), hu = 0, hv = 0 }
  end,

  time = { stop = 1.5 },
  output = {
    fields = { "surface", "b" },
    maxima = { "surface" },
    pictures = { "surface", "max_surface" },
    probes = { summit = { 0.9, 0.5 }, lee = { 1.3, 0.5 } },
    every = 0.3,
  },
}
