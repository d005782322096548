-- The splitting of van Leer and Haenel as textbooks write it, for gamma = 1.4.
local function primitives(q)
  local u = q.rho_u / q.rho
  local p = 0.4 * (q.E - q.rho_u * u / 2)
  return u, p, sqrt(1.4 * p / q.rho)
end

local function part(q, sign)
  local u, p, c = primitives(q)
  local m = u / c
  local function by_regime(subsonic, supersonic) return where(1 - abs(m), subsonic, where(sign * m, supersonic, 0)) end
  local mass = by_regime(sign * q.rho * c * (m + sign) ^ 2 / 4, q.rho_u)
  local pressure = by_regime(p * (m + sign) ^ 2 * (2 - sign * m) / 4, p)
  return { rho = mass, rho_u = mass * u + pressure, E = mass * (q.E + p) / q.rho }
end

return {
  name = "splitting",
  fields = { "rho", "rho_u", "E" },
  forms = {
    flux = function(q)
      local rates, left = part(q, 1), part(q, -1)
      for field, right in pairs(rates) do rates[field] = -Dminus(right) - Dplus(left[field]) end
      return rates
    end,
  },
  rules = { ["van-leer"] = function() return {} end },
  entropy = function(q) return q.E end,
  wave_speeds = function(q) return { abs((primitives(q))) + select(3, primitives(q)) } end,
}
