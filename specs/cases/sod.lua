-- Sod's shock tube, with its exact solution.
-- Sod (1978), Journal of Computational Physics 27, 1.
local light, low = 0.125, 0.1 -- the density and the pressure on the right; both are 1 on the left

-- The pressure and the velocity between the waves, by bisection.
local function middle(gamma)
  local below, above, pressure, u = low, 1, 0, 0
  for _ = 1, 55 do
    pressure = (below + above) / 2
    u = 2 * math.sqrt(gamma) / (gamma - 1) * (1 - pressure ^ ((gamma - 1) / (2 * gamma)))
    local behind_shock = (pressure - low) * math.sqrt(2 / light / ((gamma + 1) * pressure + (gamma - 1) * low))
    if u > behind_shock then below = pressure else above = pressure end
  end
  return pressure, u
end

local function primitives(gamma, speed)
  local pressure, u = middle(gamma)
  if speed < u then
    local sound = math.sqrt(gamma)
    u = math.max(0, math.min(u, 2 * (sound + speed) / (gamma + 1)))
    local rho = (1 - (gamma - 1) / 2 * u / sound) ^ (2 / (gamma - 1))
    return rho, u, rho ^ gamma
  end
  local rho = light * ((gamma + 1) * pressure + (gamma - 1) * low) / ((gamma - 1) * pressure + (gamma + 1) * low)
  if speed < rho * u / (rho - light) then return rho, u, pressure end
  return light, 0, low
end

return {
  equation = "euler1d",
  operator = "dg4",
  mesh = { domain = { 0, 1 }, elements = 80 },
  boundary = "open",
  limiter = true,

  exact = function(x, t)
    local rho, u, pressure = primitives(parameters.gamma, (x - 0.5) / math.max(t, 1e-300))
    return { rho = rho, rho_u = rho * u, E = pressure / (parameters.gamma - 1) + rho * u ^ 2 / 2 }
  end,

  time = { stop = 0.2 },
  output = { fields = { "u", "pressure" }, pictures = { "rho", "u", "pressure" } },
}
