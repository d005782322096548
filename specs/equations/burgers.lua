-- Burgers' equation, u_t + (u^2 / 2)_x = 0, after Stewart and Duru, arXiv:2603.21457.

-- The weight of the conservative term. The split form conserves entropy at 2/3.
local function alpha(p, form)
  return form == "flux" and 1 or p.alpha
end

local function rate(q, p, form)
  local a = alpha(p, form)
  return { u = -a * D(q.u ^ 2 / 2) - (1 - a) * q.u * D(q.u) }
end

return {
  name = "burgers",
  fields = { "u" },
  parameters = { alpha = 2 / 3 },

  forms = { split = rate, flux = rate },
  rules = {
    wave = function(q) return { u = U(abs(q.u), q.u) } end,

    -- The multiplier `volume` is then the paper's gamma.
    constant = function(q) return { u = U(1, q.u) } end,

    optimal = function(q, p, form)
      local gamma = abs(1 - alpha(p, form)) * (mesh.order + 1) / 2 * mesh.largest_gap * initial_max(abs(D(q.u)))
      return { u = U(gamma, q.u) }
    end,
  },

  entropy = function(q) return q.u ^ 2 / 2 end,
  wave_speeds = function(q) return { abs(q.u) } end,
  derived = function(q) return { transport_speed = q.u, transport_gradient = D(q.u) } end,
  velocity = { "u" },

  pair_flux = function(left, right, p, form)
    return {
      central = { u = (left.u ^ 2 + right.u ^ 2) / 4 },
      residual = { u = -(1 - alpha(p, form)) * (right.u - left.u) ^ 2 / 4 },
    }
  end,
}
