-- A smooth, subcritical base flow of shallow water.
-- Stewart and Duru, arXiv:2603.21457, "Local linear stability analysis for the 1D SWE".
-- Their finite differences: --set operator=fd4 --set mesh.elements=6 --set mesh.nodes=16
return {
  equation = "swe1d",
  parameters = { g = 1 },
  operator = "dg4",
  mesh = { domain = { 0, 1 }, elements = 16 },
  upwind = { rule = "wave", volume = 1, interface = 0 },
  initial = function(x)
    return { h = 8 + math.sin(2 * math.pi * (x - 0.7)), hu = 1 + math.sin(2 * math.pi * (x + 0.7)) }
  end,
  time = { stop = 10, dt = 1e-5 },
  perturb = { amplitude = 1e-4 },
}
