-- checkpoint.nc was written by version 3 of its format, from this case. It is never renewed.
return {
  equation = "burgers",
  operator = "dg4",
  mesh = { domain = { -1, 1 }, elements = 4 },
  upwind = { rule = "optimal" },
  initial = function(x) return { u = 2 + math.sin(math.pi * x) / 4 } end,
  time = { stop = 0.125 },
  output = { snapshots = false, pictures = false },
}
