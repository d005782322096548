-- The Taylor-Green vortex at Re = 1600. The reference is a spectral simulation on 512^3 points, as given with the
-- tutorial of FLEXI.
-- luacheck: read globals values quick
local ENERGIES, PEAK, PEAK_TIME = { [2] = 0.123917, [4] = 0.121508 }, 0.012858, 8.97
local VOLUME = (2 * math.pi) ^ 3
local meshes = quick and { 2, 3 } or { 11, 16 }

local function history(elements)
  local run = elements .. "-run"
  return values(run, "history.csv", "time"), values(run, "history.csv", "kinetic_energy")
end

-- How fast the mean kinetic energy falls, between the rows of the history.
local function dissipation(elements)
  local t, energy = history(elements)
  local times, rates = {}, {}
  for k = 2, #t do
    times[k - 1], rates[k - 1] = (t[k] + t[k - 1]) / 2, (energy[k - 1] - energy[k]) / (t[k] - t[k - 1]) / VOLUME
  end
  return times, rates
end

local function peak(elements)
  local times, rates = dissipation(elements)
  local best = 1
  for k, rate in ipairs(rates) do
    if rate > rates[best] then best = k end
  end
  local rate = rates[best] or 0 / 0
  return math.abs(rate / PEAK - 1), ("%.6f at t = %.2f"):format(rate, times[best] or 0 / 0)
end

local function energy_error(elements)
  local t, energy = history(elements)
  local times, rates = dissipation(elements)
  local worst = #times > 0 and 0 or 0 / 0
  for time, published in pairs(ENERGIES) do
    local k = 1
    while k < #rates and t[k + 1] < time do k = k + 1 end
    worst = math.max(worst, math.abs((energy[k] / VOLUME - rates[k] * (time - t[k])) / published - 1))
  end
  return worst
end

return {
  name = "taylor-green",
  title = "The Taylor–Green vortex",
  scaled_down = "2³ and 3³ elements, not 11³ and 16³",
  runs = { { case = "taylor-green", vary = { mesh = { elements = meshes } }, set = { output = { formats = false } } } },
  claims = {
    { says = "The mean kinetic energy is 0.123917 at t = 2, and 0.121508 at t = 4.", test = "To 1%, on both meshes.",
      full_size = true,
      holds = function()
        local coarse, fine = energy_error(meshes[1]), energy_error(meshes[2])
        return coarse < 0.01 and fine < 0.01, ("off by %.2f%% and %.2f%%"):format(100 * coarse, 100 * fine)
      end },
    { says = "It falls fastest, at 0.012858, at t = 8.97.", test = "The rate to 10%, and nearer on the finer mesh.",
      full_size = true,
      holds = function()
        local coarse, first = peak(meshes[1])
        local fine, second = peak(meshes[2])
        return coarse < 0.1 and fine < coarse, first .. "; " .. second
      end },
  },
  show = function()
    local times, rates, curves = {}, {}, {}
    local function add(time, rate, curve)
      table.insert(times, time)
      table.insert(rates, rate)
      table.insert(curves, curve)
    end
    for _, elements in ipairs(meshes) do
      local t, rate = dissipation(elements)
      for k = 1, #t do add(t[k], rate[k], ("%d³"):format(6 * elements)) end
    end
    add(PEAK_TIME, PEAK, "512³, spectral: the peak")
    return { { plot = { { "t", times }, { "−dK/dt", rates } }, by = { "nodes", curves } } }
  end,
}
