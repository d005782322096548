-- An isentropic vortex in a gas, carried once across a periodic square.
-- Stewart, Lee and Duru, arXiv:2411.06629.
local strength, far = 10, 10 -- the second is the temperature far away

return {
  equation = "euler2d",
  operator = "dg4",
  mesh = { domain = { { -8, 8 }, { -8, 8 } }, elements = 16 },

  exact = function(x, y, t)
    local gamma = parameters.gamma
    x, y = (x - t + 8) % 16 - 8, (y - t + 8) % 16 - 8
    local swirl = strength / (2 * math.pi) * math.exp((1 - x ^ 2 - y ^ 2) / 2)
    local temperature = far - (gamma - 1) / (2 * gamma) * swirl ^ 2
    local rho, u, v = (temperature / far) ^ (1 / (gamma - 1)), 1 - swirl * y, 1 + swirl * x
    return { rho = rho, rho_u = rho * u, rho_v = rho * v, E = rho * (temperature / (gamma - 1) + (u ^ 2 + v ^ 2) / 2) }
  end,

  time = { stop = 16 },
  output = { fields = { "u", "v", "pressure" }, pictures = { "rho", "vorticity" } },
}
