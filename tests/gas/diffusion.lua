-- The heat equation, and one with all that the heat equation lacks: a flux with a pointwise part and mixed derivatives,
-- a factor outside it, Dplus outside Dminus, a lone Dminus, and a boundary whose flux is not linear.
local function scalar(name, dimensions, rate)
  return {
    name = name,
    dimensions = dimensions,
    fields = { "u" },
    forms = {
      plain = function(q)
        local sum = 0
        for d = 1, dimensions do sum = sum + rate(q.u, d, d % dimensions + 1) end
        return { u = sum }
      end,
    },
    rules = { none = function() return {} end },
    boundaries = name == "mixed" and {
      radiating = {
        value = function(q) return { u = q.u / 2 } end,
        flux = function(q, _, _, _, _, entering) return { u = q.u * entering.u / 9 - q.u ^ 4 } end,
      },
    } or nil,
    entropy = function(q) return q.u ^ 2 / 2 end,
    wave_speeds = function() return { 0, dimensions > 1 and 0 or nil, dimensions > 2 and 0 or nil } end,
  }
end

local function heat(u, d) return Dminus(Dplus(u, d), d) end

local function mixed(u, d, next)
  return (2 + sin(u)) * Dplus((1 + u ^ 2) * Dminus(u, d) + Dplus(u ^ 2, next) / 9 + u, d) / 50 - Dminus(u, d)
end

return { scalar("heat1d", 1, heat), scalar("heat3d", 3, heat), scalar("mixed", 2, mixed) }
