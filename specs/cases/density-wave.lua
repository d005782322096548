-- A wave of density, from 0.02 to 1.98, carried by a uniform flow: the test of local linear stability in a gas.
-- Gassner, Svärd and Hindenlang (2022), Journal of Scientific Computing 90, 79.
local u, v, pressure = 0.1, 0.2, 20

return {
  equation = "euler2d",
  operator = "dg5",
  mesh = { domain = { { -1, 1 }, { -1, 1 } }, elements = 4 },

  exact = function(x, y, t)
    local rho = 1 + 0.98 * math.sin(2 * math.pi * (x + y - (u + v) * t))
    local energy = pressure / (parameters.gamma - 1) + rho * (u ^ 2 + v ^ 2) / 2
    return { rho = rho, rho_u = rho * u, rho_v = rho * v, E = energy }
  end,

  time = { stop = 5 },
  output = { pictures = { "rho" } },
}
