-- A manufactured shallow-water wave in 1D, whose velocity changes sign.
local k, omega = 2 * math.pi, 3

-- The depth and the velocity, and their derivatives by the phase k x - omega t.
local function wave(x, t)
  local s, c = math.sin(k * x - omega * t), math.cos(k * x - omega * t)
  return 2 + 0.3 * s, 0.1 + 0.4 * c, 0.3 * c, -0.4 * s
end

return {
  equation = "swe1d",
  parameters = { g = 1 },
  operator = "dg4",
  mesh = { domain = { 0, 1 }, elements = 4 },

  exact = function(x, t)
    local h, u = wave(x, t)
    return { h = h, hu = h * u }
  end,

  -- What is left when the wave is put into the equations.
  source = function(x, t)
    local h, u, dh, du = wave(x, t)
    local mass = (k * u - omega) * dh + k * h * du
    return { h = mass, hu = u * mass + h * (k * u - omega) * du + parameters.g * h * k * dh }
  end,

  time = { stop = 0.2 },
}
