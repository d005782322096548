-- A gas at rest, between an insulated wall and a sliding one at a given temperature, settles into Couette flow.
-- `exact` is that steady flow, heated by its own friction: White, Viscous Fluid Flow, chapter 3.
local speed, temperature = 1, 1

-- How much warmer the insulated wall becomes.
local function rise() return parameters.prandtl * (parameters.gamma - 1) / (2 * parameters.gamma) * speed ^ 2 end

local function state(rho, u, pressure)
  return { rho = rho, rho_u = rho * u, rho_v = 0, E = pressure / (parameters.gamma - 1) + rho * u ^ 2 / 2 }
end

return {
  equation = "navier-stokes2d",
  parameters = { mu = 0.1 },
  operator = "dg4",
  mesh = { domain = { { 0, 2 }, { 0, 1 } }, elements = { 1, 2 } },
  boundary = { y = { "no-slip", { kind = "no-slip", u = speed, temperature = temperature } } },

  -- With the mass of the steady flow.
  initial = function()
    local ratio = math.sqrt(rise() / (temperature + rise()))
    local rho = math.log((1 + ratio) / (1 - ratio)) / (2 * ratio * (temperature + rise()))
    return state(rho, 0, rho * temperature)
  end,
  exact = function(_, y) return state(1 / (temperature + rise() * (1 - y ^ 2)), speed * y, 1) end,

  time = { stop = 60 },
  output = { fields = { "u", "temperature" }, pictures = { "u", "temperature" } },
}
