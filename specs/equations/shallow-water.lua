-- The shallow-water equations in one and two dimensions, after Stewart and Duru, arXiv:2603.21457.

local function shallow_water(name, momenta, parameters)
  local dimensions = #momenta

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

  -- A depth that has run dry by round-off, and one to divide by. Only with dry land is there a film.
  local function wet(h, p) return p.film == 0 and h or max(h, 0) end
  local function at_least_film(h, p) return p.film == 0 and h or max(h, p.film) end

  -- The depth h, the momentum m, the velocity u and its square. Under the film, u and m fade with the depth.
  local function variables(q, p)
    local h, deep = wet(q.h, p), at_least_film(q.h, p)
    local u = each(function(d) return q[momenta[d]] / deep end)
    local m = each(function(d) return q[momenta[d]] - (deep - h) * u[d] end)
    return h, m, u, sum(function(d) return u[d] ^ 2 end)
  end

  local function by_field(mass, momentum)
    local values = { h = mass }
    for i = 1, dimensions do values[momenta[i]] = momentum(i) end
    return values
  end

  local function wave_speeds(q, p)
    local h, _, u = variables(q, p)
    return each(function(d) return abs(u[d]) + sqrt(p.g * h) end)
  end

  -- A form is its way of writing the transport of momentum and the pressure gradient.
  local function form(transport, pressure)
    return function(q, p)
      local h, m, u, square = variables(q, p)
      local coriolis = dimensions == 2 and { p.f * m[2], -p.f * m[1] } or { 0 }
      local friction = p.g * p.manning ^ 2 * sqrt(square) * at_least_film(q.h, p) ^ (-4 / 3)
      return by_field(-sum(function(d) return D(m[d], d) end), function(i)
        return coriolis[i] - friction * q[momenta[i]] - sum(function(d) return transport(m[d], u[i], d) end)
          - pressure(p.g, h, q.b, i)
      end)
    end
  end

  -- Upwinding of the entropy variables, which can only lower the entropy.
  local function entropy_stable(momentum_speed)
    return function(q, p)
      local h, m, u, square = variables(q, p)
      local a = wave_speeds(q, p)
      local energy = p.g * at_least_film(q.h, p) + square
      local mass = sum(function(d) return U(a[d] * h / energy, p.g * (h + q.b) - square / 2, d) end)
      return by_field(mass, function(i)
        return sum(function(d) return U(momentum_speed(a[d] * h, m[d]), u[i], d) end)
      end)
    end
  end

  local function lax_friedrichs(q, p)
    local a = wave_speeds(q, p)
    local function upwind(z)
      return sum(function(d) return U(a[d], z, d) end)
    end
    return by_field(upwind(q.h + q.b), function(i) return upwind(q[momenta[i]]) end)
  end

  local function derived(q, p)
    local _, m, u, square = variables(q, p)
    local fields = { u = u[1], speed = sqrt(square), momentum = sqrt(sum(function(d) return m[d] ^ 2 end)) }
    fields.surface = q.h + q.b
    if dimensions == 2 then
      fields.v = u[2]
      fields.vorticity = D(u[2], 1) - D(u[1], 2)
      fields.absolute_vorticity = fields.vorticity + p.f
      fields.enstrophy = fields.vorticity ^ 2 / 2
    end
    return fields
  end

  local function pair_flux(left, right, p, which)
    local function flux(q) return q.hu ^ 2 / q.h + p.g * q.h ^ 2 / 2 end
    local function jump(of) return of(right) - of(left) end
    local residual = jump(function(q) return q.hu end) * jump(function(q) return q.hu / q.h end)
      + p.g * jump(function(q) return q.h end) ^ 2
    return {
      central = { h = (left.hu + right.hu) / 2, hu = (flux(left) + flux(right)) / 2 },
      residual = { hu = which == "split" and -residual / 4 or 0 },
    }
  end

  -- The hydrostatic reconstruction of Chen and Noelle (2017), SIAM Journal on Numerical Analysis 55, 758.
  local function hydrostatic(q, other, p)
    if q.b == 0 then return {} end
    local h, _, u = variables(q, p)
    local bed = min(max(q.b, other.b), min(h + q.b, wet(other.h, p) + other.b))
    local depth = min(h + q.b - bed, h)
    local state = by_field(depth, function(i) return depth * u[i] end)
    state.b = bed
    return state
  end

  -- The outer state at a side along d, whose outward normal is n.
  local boundaries = {
    wall = { mirror = true, outer = function(q, _, d) return { [momenta[d]] = -q[momenta[d]] } end },
    discharge = {
      values = { "inward" },
      outer = function(q, p, d, n, given)
        -- On dry land the flow needs some depth: a quarter of the critical one holds its Froude number to 8.
        local depth = p.film == 0 and q.h or max(q.h, (given.inward ^ 2 / p.g) ^ (1 / 3) / 4)
        return by_field(depth, function(i) return i == d and -n * given.inward or 0 end)
      end,
    },
    -- It keeps the outgoing Riemann invariant.
    level = {
      values = { "surface" },
      outer = function(q, p, d, n, given)
        local h, _, u = variables(q, p)
        local depth = wet(given.surface - q.b, p)
        u[d] = u[d] + 2 * n * (sqrt(p.g * h) - sqrt(p.g * depth))
        return by_field(depth, function(i) return depth * u[i] end)
      end,
    },
    -- A simple wave that runs into water whose surface is at `rest`.
    wave = {
      values = { "surface", "rest" },
      outer = function(q, p, d, n, given)
        local depth = wet(given.surface - q.b, p)
        local inward = 2 * (sqrt(p.g * depth) - sqrt(p.g * wet(given.rest - q.b, p)))
        return by_field(depth, function(i) return i == d and -n * depth * inward or 0 end)
      end,
    },
  }

  return {
    name = name,
    dimensions = dimensions,
    fields = { "h", table.unpack(momenta) },
    parameters = parameters,
    optional = { manning = 0, film = 0 },
    fixed = { b = 0 },
    boundaries = boundaries,
    limiter = { level = function(q) return q.h + q.b end, meet = hydrostatic, film = "film" },

    forms = {
      split = form(
        function(m, u, d) return (D(m * u, d) + u * D(m, d) + m * D(u, d)) / 2 end,
        function(g, h, b, i) return g * h * D(h + b, i) end
      ),
      flux = form(
        function(m, u, d) return D(m * u, d) end,
        function(g, h, b, i) return D(g * h ^ 2 / 2 - g * b ^ 2 / 2, i) + g * (h + b) * D(b, i) end
      ),
    },
    rules = {
      wave = entropy_stable(function(ah) return ah end),
      momentum = entropy_stable(function(_, m) return abs(m) end),
      ["lax-friedrichs"] = lax_friedrichs,
    },

    entropy = function(q, p)
      local h, _, _, square = variables(q, p)
      return (h * square + p.g * h ^ 2) / 2 + p.g * h * q.b
    end,
    wave_speeds = wave_speeds,
    positive = function(q, p) return { h = q.h + 1e-6 * p.film, g = p.g } end,
    derived = derived,
    velocity = dimensions == 2 and { "u", "v" } or { "u" },
    pair_flux = dimensions == 1 and pair_flux or nil,
  }
end

return {
  shallow_water("swe1d", { "hu" }, { g = 1 }),
  shallow_water("swe2d", { "hu", "hv" }, { g = 1, f = 0 }),
}
