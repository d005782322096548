-- The shipped cases of gases, against their published figures.
-- luacheck: read globals figure runs values quick include

local function within(measured, published, tolerance) return math.abs(measured / published - 1) <= tolerance end

local function interpolate(xs, ys, x)
  for k = 2, #xs do
    if xs[k] >= x then return ys[k - 1] + (ys[k] - ys[k - 1]) * (x - xs[k - 1]) / (xs[k] - xs[k - 1]) end
  end
  return 0 / 0
end

local function profile(run, name, x)
  return interpolate(values(run, "final.csv", "x"), values(run, "final.csv", name), x)
end

-- The isentropic vortex ----------------------------------------------------------------------------------------------

local vortex = { name = "vortex", title = "The isentropic vortex", runs = {}, claims = {} }
for _, case in ipairs {
  { "dg3", 16, 2.373e-1 }, { "dg4", 16, 2.176e-2 }, { "dg6", 16, 3.982e-4 }, { "dg6", 32, 4.898e-6, long = true },
  { "fd6", 4, 6.029e-3, nodes = 33 },
} do
  local operator, elements, published = table.unpack(case)
  local name = operator .. "-on-" .. elements
  if not (quick and case.long) then
    table.insert(vortex.runs, { name = name, case = "isentropic-vortex", set = {
      operator = operator, mesh = { elements = elements, nodes = case.nodes }, time = { tolerance = published / 2e3 },
      output = { pictures = false },
    } })
    table.insert(vortex.claims, {
      says = ("%s on %d² elements has an error of %.3e (Stewart, Lee and Duru)."):format(operator, elements, published),
      test = "The norm of (ρ, u, v, p), to 0.1%.",
      holds = function()
        local sum = figure(name, "l2_error.rho") ^ 2
        for _, field in ipairs { "u", "v", "pressure" } do
          sum = sum + figure(name, "derived_l2_error." .. field) ^ 2
        end
        return within(math.sqrt(sum), published, 1e-3), ("%.4e"):format(math.sqrt(sum))
      end,
    })
  end
end

-- Kelvin-Helmholtz ---------------------------------------------------------------------------------------------------

local STEEPER = [[initial=function(x, y)
  local band = 1 / (math.exp(30 * y - 15) + 1) - 1 / (math.exp(30 * y + 15) + 1)
  local rho, u, v = 0.5 + 9 * band, band - 0.5, 0.1 * math.sin(2 * math.pi * x)
  return { rho = rho, rho_u = rho * u, rho_v = rho * v, E = 2.5 + rho * (u ^ 2 + v ^ 2) / 2 } end]]

local function reaches(item, stop)
  local least = math.huge
  for _, run in ipairs(runs(item)) do least = math.min(least, figure(run, "time")) end
  return least >= stop, ("t = %.3g"):format(least)
end

local operators = { operator = quick and { "dg3" } or { "dg3", "dg6" } }
local shear = {
  name = "shear",
  title = "Kelvin–Helmholtz, with no limiter",
  scaled_down = "dg3 alone",
  runs = {
    { name = "mild", case = "kelvin-helmholtz", vary = operators },
    { name = "steep", case = "kelvin-helmholtz", vary = operators, set = { (STEEPER:gsub("\n", " ")) } },
    { name = "flux", case = "kelvin-helmholtz",
      set = { operator = "dg3", form = "flux", upwind = { rule = "lax-friedrichs" } } },
  },
  claims = {
    { says = "The split form reaches t = 15 at an Atwood number of 0.6 (Stewart, Lee and Duru).",
      holds = function() return reaches("mild", 15) end },
    { says = "So it does at 0.9.", holds = function() return reaches("steep", 15) end },
    { says = "At 0.6 the flux form with Lax–Friedrichs breaks down before t = 5.",
      holds = function() return figure("flux", "time") < 5, select(2, reaches("flux", 5)) end },
  },
  show = { { runs = "mild", panels = { "snapshot-0000-rho.png", "final-rho.png" }, columns = 2 } },
}

-- The density wave ---------------------------------------------------------------------------------------------------

local function grows(run, says, published)
  return { says = says, test = "To 0.005.", holds = function()
    local rate = figure(run, "rightmost.re")
    return math.abs(rate - published) < 0.005, ("%.4f"):format(rate)
  end }
end

local bare, volumes = { volume = 0, interface = 0 }, quick and { 1 } or { 0, 0.25, 1, 4, 16 }
local rules = quick and { "wave" } or { "wave", "lax-friedrichs", "van-leer" }
local wave = {
  name = "density-wave",
  title = "Local linear stability on the density wave",
  scaled_down = "one rule and one multiplier",
  runs = {
    { name = "flux", command = "spectrum", case = "density-wave", set = { form = "flux", upwind = bare } },
    { name = "bare", command = "spectrum", case = "density-wave", set = { upwind = bare } },
    { name = "split", command = "spectrum", case = "density-wave",
      vary = { upwind = { rule = rules, volume = volumes } } },
  },
  claims = {
    grows("flux", "The flux form without upwinding is neutral (Gassner, Svärd and Hindenlang).", 0),
    grows("bare", "The split form grows at 2.98.", 2.98),
    grows("wave-1-split", "With the rule wave it still grows, at 1.41.", 1.41),
  },
  show = { { runs = "split", table = { "upwind.rule", "upwind.volume", { "growth", "rightmost.re", 3 } } } },
}

-- Shocks and walls ---------------------------------------------------------------------------------------------------

local shocks = {
  name = "shocks",
  title = "Shocks",
  runs = {
    { name = "sod", case = "sod" },
    { name = "waves", case = "shu-osher", vary = { mesh = { elements = { 400, 1600 } } } },
  },
  claims = {
    { says = "In Sod's tube the density is 0.42632 and 0.26557 on the two sides of the contact (Toro).",
      test = "To 0.5%.",
      holds = function()
        local left, right = profile("sod", "rho", 0.58), profile("sod", "rho", 0.77)
        return within(left, 0.42632, 5e-3) and within(right, 0.26557, 5e-3), ("%.5f and %.5f"):format(left, right)
      end },
    { says = "Shu and Osher's shock has reached x = 2.4, and the short waves behind it are resolved.",
      test = "It lies within 0.05 of that; the highest density is within 2% of a finer run's.",
      holds = function()
        local coarse = math.max(table.unpack(values("400-waves", "final.csv", "rho")))
        local fine = math.max(table.unpack(values("1600-waves", "final.csv", "rho")))
        local there = profile("400-waves", "rho", 2.35) > 3 and profile("400-waves", "rho", 2.45) < 1.3
        return there and within(coarse, fine, 0.02), ("%.3f against %.3f"):format(coarse, fine)
      end },
  },
  show = { { panels = { "sod/final-rho.png", "400-waves/final-rho.png" }, runs = "sod", columns = 2 } },
}

local couette = {
  name = "couette",
  title = "Couette flow",
  runs = { { case = "couette" } },
  claims = { { says = "The velocity becomes linear and the temperature a parabola (White).", test = "To 1e-5.",
    holds = function()
      local worst = math.max(figure("run", "derived_l2_error.u"), figure("run", "derived_l2_error.temperature"))
      return worst < 1e-5, ("%.1e"):format(worst)
    end } },
}

return {
  title = "Gases",
  about = "The Euler and Navier–Stokes equations, against published figures and exact solutions.",
  source = "The literature",
  parts = { vortex, shear, wave, shocks, couette, include("gases/taylor-green.lua") },
}
