return {
  equation = "swe1d",
  operator = "dg4",
  mesh = { domain = { 0, 2 }, elements = 3 },
  initial = function(x) return { h = 2 + 0.2 * math.sin(math.pi * x), hu = 0 } end,
  time = { stop = 0.0625, dt = 0.015625 },
  output = { probes = { near = 0.25, far = 1.75 }, fields = "speed", maxima = { "h", "speed" }, pictures = false },
}
