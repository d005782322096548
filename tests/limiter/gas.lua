-- The Euler equations as a user would write them, with nothing in them for the limiter but `positive`.
local function gas(name, momenta)
  local function each(term)
    local list = {}
    for d = 1, #momenta do list[d] = term(d) end
    return list
  end
  local function sum(term)
    local total = 0
    for d = 1, #momenta do total = total + term(d) end
    return total
  end
  local function primitives(q)
    local u = each(function(d) return q[momenta[d]] / q.rho end)
    return u, 0.4 * (q.E - sum(function(d) return q[momenta[d]] * u[d] end) / 2)
  end
  local function speeds(q)
    local u, p = primitives(q)
    return each(function(d) return abs(u[d]) + sqrt(1.4 * p / q.rho) end)
  end
  local function flux(q)
    local u, p = primitives(q)
    local function carry(a) return -sum(function(d) return D(a * u[d], d) end) end
    local rates = { rho = carry(q.rho), E = carry(q.E + p) }
    for i, m in ipairs(momenta) do rates[m] = carry(q[m]) - D(p, i) end
    return rates
  end
  local function lax_friedrichs(q)
    local rates = {}
    for _, field in ipairs { "rho", "E", table.unpack(momenta) } do
      rates[field] = sum(function(d) return U(speeds(q)[d], q[field], d) end)
    end
    return rates
  end
  local fields = { "rho", table.unpack(momenta) }
  table.insert(fields, "E")
  return {
    name = name,
    dimensions = #momenta,
    fields = fields,
    forms = { flux = flux },
    rules = { ["lax-friedrichs"] = lax_friedrichs },
    boundaries = { wall = { mirror = true, outer = function(q, _, d) return { [momenta[d]] = -q[momenta[d]] } end } },
    entropy = function(q) return q.E end,
    wave_speeds = speeds,
    positive = function(q) return { rho = q.rho, pressure = select(2, primitives(q)) } end,
  }
end

return { gas("gas1d", { "m" }), gas("gas2d", { "m", "n" }) }
