-- Two shear layers between a heavy gas and a light one, which roll up and mix with no limiter.
-- Stewart, Lee and Duru, arXiv:2411.06629. The Atwood number is (heavy - light) / (heavy + light).
local atwood = 0.6

local function tanh(a) return 1 - 2 / (math.exp(2 * a) + 1) end

return {
  equation = "euler2d",
  operator = "dg6",
  mesh = { domain = { { -1, 1 }, { -1, 1 } }, elements = 16 },

  initial = function(x, y)
    local band = (tanh(15 * y + 7.5) - tanh(15 * y - 7.5)) / 2
    local rho, u, v = 0.5 + band * atwood / (1 - atwood), band - 0.5, 0.1 * math.sin(2 * math.pi * x)
    return { rho = rho, rho_u = rho * u, rho_v = rho * v, E = 1 / (parameters.gamma - 1) + rho * (u ^ 2 + v ^ 2) / 2 }
  end,

  time = { stop = 15 },
  output = { pictures = { "rho" }, snapshots = { 3.7 } },
}
