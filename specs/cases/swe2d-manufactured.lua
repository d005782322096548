-- A manufactured shallow-water wave that crosses a rotating rectangle at an angle.
local kx, ky, omega = 2 * math.pi, math.pi, 3

-- The depth and the velocity, and their derivatives by the phase kx x + ky y - omega t. No wave speed passes
-- through zero, where the error made at an interface would stay there and cost half an order.
local function wave(x, y, t)
  local phase = kx * x + ky * y - omega * t
  local s, c = math.sin(phase), math.cos(phase)
  return 2 + 0.3 * s, 0.7 + 0.2 * c, -0.7 + 0.1 * s, 0.3 * c, -0.2 * s, 0.1 * c
end

return {
  equation = "swe2d",
  parameters = { g = 1, f = 0.5 },
  operator = "dg4",
  mesh = { domain = { { 0, 1 }, { 0, 2 } }, elements = { 2, 2 } },

  exact = function(x, y, t)
    local h, u, v = wave(x, y, t)
    return { h = h, hu = h * u, hv = h * v }
  end,

  -- What is left when the wave is put into the equations.
  source = function(x, y, t)
    local g, f = parameters.g, parameters.f
    local h, u, v, dh, du, dv = wave(x, y, t)
    local drift = kx * u + ky * v - omega -- the phase's rate of change along the flow
    local mass = drift * dh + h * (kx * du + ky * dv)
    return {
      h = mass,
      hu = u * mass + h * (drift * du + g * kx * dh - f * v),
      hv = v * mass + h * (drift * dv + g * ky * dh + f * u),
    }
  end,

  time = { stop = 0.1 },
}
