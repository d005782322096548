-- Two opposed jets break up into turbulence: 80 days on a rotating plane, in metres and seconds.
-- Stewart and Duru, arXiv:2603.21457, "Barotropic shear instability with fully developed turbulence".
local day = 86400
local L = 2 * math.pi * 6371.22e3
local depth, speed, width = 1e4, 50, 1e6
local north, south = 0.75 * L, 0.25 * L

local function jet(y, centre)
  local s = (y - centre) / width
  return 2 * speed / (math.exp(s) + math.exp(-s))
end

-- The integral of the jet from 0 to y.
local function transport(y, centre)
  return 2 * speed * width * (math.atan(math.exp((y - centre) / width)) - math.atan(math.exp(-centre / width)))
end

local function bump(x, y, x0, y0)
  return 0.01 * depth * math.exp(-1e3 * ((x - x0) ^ 2 + (y - y0) ^ 2) / L ^ 2)
end

return {
  equation = "swe2d",
  parameters = { g = 9.80616, f = 7.292e-5 },
  operator = "dg6",
  mesh = { domain = { { 0, L }, { 0, L } }, elements = { 64, 64 } },
  upwind = { rule = "wave", volume = 1, interface = 1 },

  -- The jets are in geostrophic balance, but for the bumps.
  initial = function(x, y)
    local h = depth - parameters.f / parameters.g * (transport(y, south) - transport(y, north))
      + bump(x, y, 0.15 * L, south) + bump(x, y, 0.85 * L, north)
    return { h = h, hu = h * (jet(y, south) - jet(y, north)), hv = 0 }
  end,

  -- The paper's step, 2e-3 times the smallest node gap, is 106.19 s on this mesh.
  time = { stop = 80 * day, dt_per_gap = 2e-3 },

  output = {
    snapshots = { 0, 20 * day, 40 * day, 60 * day },
    fields = { "vorticity" },
    pictures = { "vorticity", "h" },
    totals = { "enstrophy" },
    units = { x = "m", y = "m", time = "s", h = "m", hu = "m2 s-1", hv = "m2 s-1", vorticity = "s-1" },
    spectra = { fit = { 10, 100 } },
  },
}
