-- The Taylor-Green vortex at Re = 1600 and Mach 0.1, which breaks down into turbulence.
-- Taylor and Green (1937), Proceedings of the Royal Society A 158, 499; as in Wang and others (2013), International
-- Journal for Numerical Methods in Fluids 72, 811.
local side = { -math.pi, math.pi }

return {
  equation = "navier-stokes3d",
  parameters = { mu = 1 / 1600, prandtl = 0.72 },
  operator = "dg5",
  mesh = { domain = { side, side, side }, elements = 11 },

  initial = function(x, y, z)
    local u, v = math.sin(x) * math.cos(y) * math.cos(z), -math.cos(x) * math.sin(y) * math.cos(z)
    local pressure = 100 / parameters.gamma + (math.cos(2 * x) + math.cos(2 * y)) * (math.cos(2 * z) + 2) / 16
    return { rho = 1, rho_u = u, rho_v = v, rho_w = 0, E = pressure / (parameters.gamma - 1) + (u ^ 2 + v ^ 2) / 2 }
  end,

  time = { stop = 10.5 },
  output = {
    totals = { "kinetic_energy", "enstrophy" },
    history = 0.1,
    pictures = { "vorticity" },
    slice = { x = 0 },
    csv = false,
  },
}
