-- Linear advection, u_t + a u_x = 0. With both multipliers 1 it is the upwind scheme.
local function rate(q, p)
  return { u = -p.a * D(q.u) }
end

return {
  name = "advection",
  fields = { "u" },
  parameters = { a = 1 },

  -- The flux is linear, so the two forms are one.
  forms = { split = rate, flux = rate },
  rules = {
    wave = function(q, p) return { u = U(abs(p.a), q.u) } end,
  },

  entropy = function(q) return q.u ^ 2 / 2 end,
  wave_speeds = function(_, p) return { abs(p.a) } end,
  derived = function(_, p) return { transport_speed = p.a, transport_gradient = 0 } end,
  velocity = { "u" }, -- what energy spectra are taken of
  pair_flux = function(left, right, p) return { central = { u = p.a * (left.u + right.u) / 2 } } end,
}
