-- A manufactured flow of a viscous gas in a channel, between an insulated wall and a sliding one that is kept warm.
local function waves(x, y, t) return math.sin(2 * math.pi * (x + y) - 3 * t), math.cos(2 * math.pi * (x - y) - t) end
local function warmth(x, y, z, t) return 2 + 0.2 * waves(x, y, t) * math.cos(2 * z) end

return {
  equation = "navier-stokes3d",
  parameters = { mu = 0.02 },
  operator = "dg3",
  mesh = { domain = { { 0, 1 }, { 0, 1 }, { 0, 1 } }, elements = 2 },
  boundary = {
    z = {
      "no-slip",
      { kind = "no-slip", u = 0.5, v = -0.4, temperature = function(x, y, t) return warmth(x, y, 1, t) end },
    },
  },

  exact = function(x, y, z, t)
    local s, c = waves(x, y, t)
    local rho, inside = 1 + 0.1 * c * math.cos(z + 1), math.sin(math.pi * z)
    local u, v, w = 0.5 * z + 0.1 * c * inside, -0.4 * z + 0.1 * s * inside, 0.1 * (s + c) * inside
    local energy = warmth(x, y, z, t) / (parameters.gamma - 1) + (u ^ 2 + v ^ 2 + w ^ 2) / 2
    return { rho = rho, rho_u = rho * u, rho_v = rho * v, rho_w = rho * w, E = rho * energy }
  end,
  source = "manufactured",

  time = { stop = 0.1 },
}
