-- Subcritical flow over a bump, from rest to the steady state that Bernoulli's law gives. The discharge and
-- the level are those of Goutal and Maurel (1997), Proceedings of the 2nd workshop on dam-break wave
-- simulation, EDF report HE-43/97/016/B. The bump is a Gaussian in place of their parabola, to keep it smooth.
local discharge, level = 4.42, 2

local function bed(x) return 0.2 * math.exp(-(x - 10) ^ 2 / 4) end

return {
  equation = "swe1d",
  parameters = { g = 9.81 },
  operator = "dg4",
  mesh = { domain = { 0, 25 }, elements = 16 },
  fixed = { b = bed },
  boundary = { x = { { kind = "discharge", inward = discharge }, { kind = "level", surface = level } } },

  initial = function(x) return { h = level - bed(x), hu = 0 } end,

  -- The steady state: the head h + b + q² / (2 g h²) is the same everywhere. Newton's method finds h.
  exact = function(x)
    local k = discharge ^ 2 / (2 * parameters.g)
    local head, h = level + k / level ^ 2, level
    for _ = 1, 8 do h = h - (h + bed(x) + k / h ^ 2 - head) / (1 - 2 * k / h ^ 3) end
    return { h = h, hu = discharge }
  end,

  time = { stop = 300 },
  output = { fields = { "surface", "b" }, pictures = { "surface", "h" } },
}
