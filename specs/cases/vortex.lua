-- A stationary vortex in shallow water, with the stream function exp(-r^2).
-- Stewart and Duru, arXiv:2603.21457, "Local linear stability analysis for the 2D SWE".
-- Their finite differences: --set operator=fd5 --set mesh.elements=3 --set mesh.nodes=20
return {
  equation = "swe2d",
  parameters = { g = 1, f = 0 },
  operator = "dg5",
  mesh = { domain = { { -math.pi, math.pi }, { -math.pi, math.pi } }, elements = { 10, 10 } },
  upwind = { rule = "wave", volume = 1, interface = 0 },

  -- The surface dips, so that its slope holds the water on its circles.
  initial = function(x, y)
    local psi = math.exp(-x * x - y * y)
    local h = 12 - psi * psi / parameters.g
    return { h = h, hu = h * 2 * y * psi, hv = -h * 2 * x * psi }
  end,

  time = { stop = 100, dt_per_gap = 5e-3 },
  perturb = { amplitude = 1e-3 },
  output = { pictures = { "momentum" } },
}
