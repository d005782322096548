-- What the paper says of more than one of its studies. The tests read these items of `runs`, for every operator:
--
--   split      all eigenvalues of the split form without upwinding
--   flux       the same for the flux form
--   perturb    the evolution of the fastest mode
-- luacheck: read globals figures
local paper = {
  bare = { upwind = { volume = 0, interface = 0 } },
  own_axes = "Each has its own real axis, since the upwinding's decay would dwarf the growth.",
}

-- Over the operators, of a figure or of `combine` of two. Both ends are NaN if any value is.
local function range(name, key, other_key, combine)
  local least, most = math.huge, -math.huge
  local others = other_key and figures(name, other_key)
  for i, value in ipairs(figures(name, key)) do
    if others then value = combine and combine(value, others[i]) or value / others[i] end
    if value ~= value then return { least = value, most = value, text = "not found" } end
    least, most = math.min(least, value), math.max(most, value)
  end
  local first, last = ("%.3g"):format(least), ("%.3g"):format(most)
  return { least = least, most = most, text = first == last and first or first .. " to " .. last }
end
paper.range = range

local function all_are(wanted, name, key)
  for _, value in ipairs(figures(name, key)) do
    if value ~= wanted then return false end
  end
  return true
end

function paper.claim(says, test, holds, more)
  local claim = more or {}
  claim.says, claim.test, claim.holds = says, test, holds
  return claim
end
local claim = paper.claim

-- `also` gives more to say of what was measured.
function paper.nothing_grows(name, says, more, also)
  return claim(says, "no real part above round-off", function()
    local stable, growth = all_are(true, name, "stable"), range(name, "rightmost.re")
    return stable, "growth rate " .. (stable and ("at most %.1e"):format(growth.most) or growth.text)
      .. (also and also() or "")
  end, more)
end

paper.flux_form_is_neutral = paper.nothing_grows("flux", "The flux form is linearly stable without upwinding.")

paper.split_form_is_unstable = claim(
  "Without upwinding the split form is unstable, with its spectrum evenly split between growth and decay.",
  "of the eigenvalues off the imaginary axis, 40% to 60% grow; and the spectrum reaches as far left as right, \z
    within 20%",
  function()
    local balance = range("split", "leftmost.re", "rightmost.re", function(left, right) return -left / right end)
    local share = range("split", "growing", "decaying", function(up, down) return up / (up + down) end)
    return all_are(false, "split", "stable") and balance.least >= 0.8 and balance.most <= 1.2
      and share.least >= 0.4 and share.most <= 0.6,
      ("growth rate %s; fastest decay / fastest growth %s; growing / (growing + decaying) %s")
        :format(range("split", "rightmost.re").text, balance.text, share.text)
  end)

paper.mode_is_unresolved = claim("The fastest mode is an unresolved oscillation.", "under 10 nodes a wavelength",
  function()
    return all_are(false, "split", "resolved"), "nodes a wavelength: " .. range("split", "nodes_per_wavelength").text
  end)

local function gain(scheme, norm)
  return range("perturb", ("schemes.%s.%s_norm"):format(scheme, norm), ("schemes.%s.initial_norm"):format(scheme))
end

paper.flux_norm_stays = claim("Under the flux form the perturbation's norm stays constant.",
  "within 10% of its first value", function()
    local last, top = gain("flux", "final"), gain("flux", "largest")
    return last.least >= 0.9 and top.most <= 1.1, "last / first norm " .. last.text .. "; largest / first " .. top.text
  end)

paper.upwinded_norm_decays = claim("With upwinding the perturbation decays.", "to under a tenth of its first value",
  function()
    local last = gain("upwinded", "final")
    return last.most < 0.1, "last / first norm " .. last.text
  end)

paper.norm_grows_at_eigenvalue = claim("Without upwinding the perturbation grows at the eigenvalue's rate.",
  "within 2%", function()
    local ratio = range("perturb", "schemes.split.rate", "rightmost.re")
    return ratio.least >= 0.98 and ratio.most <= 1.02,
      ("fitted rate / eigenvalue %.4f to %.4f"):format(ratio.least, ratio.most)
  end)

-- Whether the split form's evolutions all reach `stop`, and by then grow at under a share of their eigenvalue's rate.
local function late_rate_is_below(share, name, stop)
  return function()
    local ratio, time = range(name, "schemes.split.final_rate", "rightmost.re"), range(name, "schemes.split.time")
    local broke_down = time.least < stop
    return ratio.most < share and not broke_down, ("at t = %s: norm %s; rate / eigenvalue %s%s"):format(time.text,
      range(name, "schemes.split.final_norm").text, ratio.text, broke_down and "; a run broke down" or "")
  end
end

function paper.growth_slows(name, stop)
  return claim("Growth at that rate ends once the perturbation is large.",
    "no breakdown, and over the last tenth of the run under half of the eigenvalue's rate",
    late_rate_is_below(0.5, name, stop))
end

function paper.norm_settles(name, stop)
  return claim("The norm then stays level.", "under a twentieth, with no breakdown",
    late_rate_is_below(0.05, name, stop))
end

-- A row of panels for each of the endings, such as "split/eigenvalues.png".
function paper.rows(operators, ...)
  local panels = {}
  for _, ending in ipairs { ... } do
    for _, operator in ipairs(operators) do panels[#panels + 1] = operator .. "-" .. ending end
  end
  return panels
end

return paper
