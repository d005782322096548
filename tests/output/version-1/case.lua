-- The other files here were written by version 1 of each format, from this case. They are never renewed.
return {
  equation = "swe2d",
  parameters = { g = 1, f = 0.5 },
  operator = "dg2",
  mesh = { domain = { { 0, 2 }, { 0, 1 } }, elements = { 2, 1 } },
  initial = function(x, y) return { h = 2 + 0.1 * x * (2 - x), hu = y * (1 - y), hv = 0.25 } end,
  time = { stop = 0.125, dt = 1 / 128 },
  output = { snapshots = false, pictures = false, history = 1 / 16 },
}
