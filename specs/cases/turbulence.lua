-- Random eddies on a rotating square merge into vortices and filaments, in seconds.
local speed = 0.15 -- root mean square; gravity waves travel at 1

-- The stream function is a sum of waves with 2 to 4 crests across the square.
math.randomseed(1)
local waves = {}
for m = 0, 4 do
  for n = -4, 4 do
    local size = math.sqrt(m * m + n * n)
    if size >= 2 and size <= 4 and (m > 0 or n > 0) then
      waves[#waves + 1] = { kx = 2 * math.pi * m, ky = 2 * math.pi * n, phase = 2 * math.pi * math.random() }
    end
  end
end
for _, wave in ipairs(waves) do
  wave.amplitude = speed * math.sqrt(2 / #waves / (wave.kx ^ 2 + wave.ky ^ 2))
end

return {
  equation = "swe2d",
  parameters = { g = 1, f = 10 },
  operator = "dg6",
  mesh = { domain = { { 0, 1 }, { 0, 1 } }, elements = { 40, 40 } },

  -- The depth is in geostrophic balance with the flow.
  initial = function(x, y)
    local psi, u, v = 0, 0, 0
    for _, wave in ipairs(waves) do
      local angle = wave.kx * x + wave.ky * y + wave.phase
      local slope = wave.amplitude * math.cos(angle)
      psi, u, v = psi + wave.amplitude * math.sin(angle), u - wave.ky * slope, v + wave.kx * slope
    end
    local h = 1 + parameters.f / parameters.g * psi
    return { h = h, hu = h * u, hv = h * v }
  end,

  time = { stop = 6 },

  output = { fields = { "vorticity" }, pictures = { "vorticity" }, totals = { "enstrophy" } },
}
