-- The Euler and Navier-Stokes equations of an ideal gas. The split form and the rule `wave` are those of Stewart, Lee
-- and Duru, arXiv:2411.06629, carried over to the conserved fields by the chain rule.

local VELOCITIES = { "u", "v", "w" }

local function gas(name, dimensions, viscous)
  local function each(term)
    local list = {}
    for d = 1, dimensions do list[d] = term(d) end
    return list
  end

  local function sum(term)
    local total = 0
    for d = 1, dimensions do total = total + term(d) end
    return total
  end

  local momenta = each(function(d) return "rho_" .. VELOCITIES[d] end)

  local function by_field(mass, momentum, energy)
    local values = { rho = mass, E = energy }
    for i = 1, dimensions do values[momenta[i]] = momentum(i) end
    return values
  end

  -- The velocity, the pressure, the kinetic energy and the speed of sound.
  local function variables(q, p)
    local u = each(function(d) return q[momenta[d]] / q.rho end)
    local kinetic = sum(function(d) return q[momenta[d]] * u[d] end) / 2
    local pressure = (p.gamma - 1) * (q.E - kinetic)
    return u, pressure, kinetic, sqrt(p.gamma) * sqrt(pressure) * sqrt(q.rho) / q.rho
  end

  local function state(p, rho, u, pressure)
    local energy = pressure / (p.gamma - 1) + rho * sum(function(d) return u[d] ^ 2 end) / 2
    return by_field(rho, function(i) return rho * u[i] end, energy)
  end

  local function wave_speeds(q, p)
    local u, _, _, c = variables(q, p)
    return each(function(d) return abs(u[d]) + c end)
  end

  local function specific_entropy(q, p) return log((select(2, variables(q, p)))) - p.gamma * log(q.rho) end

  -- Forms ------------------------------------------------------------------------------------------------------------

  -- Skew-symmetric in phi = sqrt(rho), w = phi u and s = sqrt(pressure).
  local function split(q, p)
    local u, pressure = variables(q, p)
    local phi, s = sqrt(q.rho), sqrt(pressure)
    local w = each(function(i) return phi * u[i] end)
    local alpha = -sum(function(d) return u[d] * D(phi, d) + D(w[d], d) end) / 2
    local beta = each(function(i)
      return -sum(function(d) return u[d] * D(w[i], d) + D(w[math.min(i, d)] * u[math.max(i, d)], d) end) / 2
    end)
    local work = p.gamma / (p.gamma - 1) * s * sum(function(d) return D(s * u[d], d) + u[d] * D(s, d) end)
    return by_field(
      2 * phi * alpha,
      function(i) return phi * beta[i] + w[i] * alpha - 2 * s * D(s, i) end,
      sum(function(i) return w[i] * beta[i] end) - work
    )
  end

  local function flux(q, p)
    local u, pressure = variables(q, p)
    return by_field(
      -sum(function(d) return D(q[momenta[d]], d) end),
      function(i) return -sum(function(d) return D(q[momenta[i]] * u[d] + (i == d and pressure or 0), d) end) end,
      -sum(function(d) return D((q.E + pressure) * u[d], d) end)
    )
  end

  local function stress(p, u, i, d)
    i, d = math.min(i, d), math.max(i, d)
    if i ~= d then return p.mu * (Dplus(u[i], d) + Dplus(u[d], i)) end
    return p.mu * (2 * Dplus(u[i], i) - 2 / 3 * sum(function(k) return Dplus(u[k], k) end))
  end

  local function form(inviscid)
    return not viscous and inviscid or function(q, p)
      local rates, u, pressure = inviscid(q, p), variables(q, p)
      local conductivity = p.mu * p.gamma / ((p.gamma - 1) * p.prandtl)
      for d = 1, dimensions do
        for i = 1, dimensions do rates[momenta[i]] = rates[momenta[i]] + Dminus(stress(p, u, i, d), d) end
        local work = sum(function(i) return u[i] * stress(p, u, i, d) end)
        rates.E = rates.E + Dminus(work + conductivity * Dplus(pressure / q.rho, d), d)
      end
      return rates
    end
  end

  -- Rules ------------------------------------------------------------------------------------------------------------

  -- Upwinding of the entropy variables, which can only lower the entropy.
  local function wave(q, p)
    local u, pressure, kinetic = variables(q, p)
    local a, less, square = wave_speeds(q, p), p.gamma - 1, pressure ^ 2
    local function upwind(scale, z) return sum(function(d) return U(a[d] * scale, z, d) end) end
    local function dynamic(d) return q[momenta[d]] * u[d] end
    return by_field(
      upwind(
        less * q.rho * square / (less ^ 2 * kinetic ^ 2 + p.gamma * square),
        (p.gamma - specific_entropy(q, p)) / less - kinetic / pressure
      ),
      function(i) return upwind(square / (pressure + less * dynamic(i)), q[momenta[i]] / pressure) end,
      sum(function(d)
        local mach = 2 * dynamic(d) / (p.gamma * pressure + dynamic(d)) -- 2 M^2 / (1 + M^2)
        return U(a[d] * (square / less / q.rho) * mach, -q.rho / pressure, d)
      end)
    )
  end

  local function lax_friedrichs(q, p)
    local a = wave_speeds(q, p)
    local function upwind(z) return sum(function(d) return U(a[d], z, d) end) end
    return by_field(upwind(q.rho), function(i) return upwind(q[momenta[i]]) end, upwind(q.E))
  end

  -- With the flux form this is -Dminus(f+) - Dplus(f-), for the splitting of van Leer (1982), with the energy flux of
  -- Haenel, Schwane and Seider (1987).
  local function van_leer(q, p)
    local u, pressure, _, c = variables(q, p)
    local mach = each(function(d) return u[d] / c end)
    local speed = each(function(d) return where(1 - abs(mach[d]), c * (1 + mach[d] ^ 2) / 2, abs(u[d])) end)
    local function upwind(carried, i)
      return sum(function(d)
        local m = max(-1, min(mach[d], 1))
        return U(1, speed[d] * carried + (i == d and pressure * m * (3 - m ^ 2) / 2 or 0), d)
      end)
    end
    return by_field(upwind(q.rho), function(i) return upwind(q[momenta[i]], i) end, upwind(q.E + pressure))
  end

  -- Boundaries -------------------------------------------------------------------------------------------------------

  -- It reflects the velocity along d about the wall's, and keeps the pressure.
  local function reflection(q, d, speed)
    local m = q[momenta[d]]
    return { [momenta[d]] = 2 * q.rho * speed - m, E = q.E + 2 * speed * (q.rho * speed - m) }
  end

  local boundaries = { wall = { mirror = true, outer = function(q, _, d) return reflection(q, d, 0) end } }

  if viscous then
    -- It slips, and is insulated.
    function boundaries.wall.value(q, p, d)
      local u, pressure = variables(q, p)
      u[d] = 0
      return state(p, q.rho, u, pressure)
    end
    function boundaries.wall.flux(_, _, d, _, _, entering)
      return by_field(0, function(i) return i == d and entering[momenta[d]] or 0 end, 0)
    end

    -- A temperature of 0 stands for an insulated wall, through which only its work enters.
    local values, defaults = each(function(d) return VELOCITIES[d] end), {}
    table.insert(values, "temperature")
    for _, value in ipairs(values) do defaults[value] = 0 end
    boundaries["no-slip"] = {
      mirror = true,
      values = values,
      defaults = defaults,
      outer = function(q, _, d, _, given) return reflection(q, d, given[VELOCITIES[d]]) end,
      value = function(q, p, _, _, given)
        local pressure = where(abs(given.temperature), q.rho * given.temperature, (select(2, variables(q, p))))
        return state(p, q.rho, each(function(i) return given[VELOCITIES[i]] end), pressure)
      end,
      flux = function(_, _, _, _, given, entering)
        local work = sum(function(i) return given[VELOCITIES[i]] * entering[momenta[i]] end)
        return { E = where(abs(given.temperature), entering.E, work) }
      end,
    }
  end

  -- Output -----------------------------------------------------------------------------------------------------------

  local function derived(q, p)
    local u, pressure, kinetic, c = variables(q, p)
    local speed = sqrt(2 * kinetic / q.rho)
    local fields = { pressure = pressure, temperature = pressure / q.rho, kinetic_energy = kinetic }
    fields.speed, fields.mach = speed, speed / c
    for d = 1, dimensions do fields[VELOCITIES[d]] = u[d] end
    local function curl(i, j) return D(u[j], i) - D(u[i], j) end
    if dimensions == 2 then
      fields.vorticity = curl(1, 2)
      fields.enstrophy = fields.vorticity ^ 2 / 2
    elseif dimensions == 3 then
      fields.vorticity_x, fields.vorticity_y, fields.vorticity_z = curl(2, 3), curl(3, 1), curl(1, 2)
      fields.enstrophy = (curl(2, 3) ^ 2 + curl(3, 1) ^ 2 + curl(1, 2) ^ 2) / 2
      fields.vorticity = sqrt(2 * fields.enstrophy)
    end
    return fields
  end

  local fields = { "rho", table.unpack(momenta) }
  table.insert(fields, "E")

  return {
    name = name .. dimensions .. "d",
    dimensions = dimensions,
    fields = fields,
    parameters = { gamma = 1.4, mu = viscous and 1e-3 or nil, prandtl = viscous and 0.72 or nil },
    on_demand = true,
    forms = { split = form(split), flux = form(flux) },
    rules = { wave = wave, ["lax-friedrichs"] = lax_friedrichs, ["van-leer"] = van_leer },
    boundaries = boundaries,
    entropy = function(q, p) return -q.rho * specific_entropy(q, p) / (p.gamma - 1) end,
    wave_speeds = wave_speeds,
    positive = function(q, p)
      local positive = { rho = q.rho, pressure = select(2, variables(q, p)), gamma_minus_1 = p.gamma - 1 }
      if viscous then positive.mu, positive.prandtl = p.mu + 1e-300, p.prandtl end
      return positive
    end,
    derived = derived,
  }
end

return {
  gas("euler", 1), gas("euler", 2), gas("euler", 3),
  gas("navier-stokes", 1, true), gas("navier-stokes", 2, true), gas("navier-stokes", 3, true),
}
