-- What the paper's two studies in 1D share.
-- luacheck: read globals figure include quick
local paper = include("paper/common.lua")

local orders = { [4] = { "dg4", "fd4", "drp4" }, [5] = { "dg5", "fd5", "drp5" } }
local operators = { "dg4", "fd4", "drp4", "dg5", "fd5", "drp5" }
local places = " Left: DG on 16 elements. Centre and right: FD and DRP on 6 elements of 16 nodes."

-- The paper's runs end at t = 10, when some have not yet left the linear range.
paper.longer = 20

-- The evolutions, and then for each of `spectra`, { name, set, options }, all eigenvalues.
function paper.runs(case, quick_step, spectra)
  local list, step = {}, { time = quick and { dt = quick_step } or nil }
  local function add(command, name, set, options)
    list[#list + 1] = { name = name, command = command, case = case, options = options, vary = { operator = operators },
      set = function(v) return { set, mesh = not v.operator:find("^dg") and { elements = 6, nodes = 16 } or nil } end }
  end
  add("perturb", "perturb", step)
  add("perturb", "longer", { step, time = { stop = paper.longer },
    perturb = { schemes = { { name = "split", volume = 0, interface = 0 } } } })
  for _, spectrum in ipairs(spectra) do add("spectrum", table.unpack(spectrum)) end
  return list
end

-- A column of growth rates, where round-off has one digit.
function paper.growth(heading, name)
  return { heading, function(run)
    local other = figure(run, "operator") .. "-" .. name
    local rate = figure(other, "rightmost.re")
    return figure(other, "stable") == true and tonumber(("%.1g"):format(rate)) or rate
  end }
end

paper.fitted = { "fitted to its norm", function(run)
  return figure(figure(run, "operator") .. "-perturb", "schemes.split.rate")
end }

function paper.spectra(number, order)
  return { panels = paper.rows(orders[order], "split/eigenvalues.png", "upwinded/eigenvalues.png"), share = "columns",
    caption = ("Figure %s. Spectra at order %d, without upwinding (top) and with it (bottom). "):format(number, order)
      .. paper.own_axes .. places }
end

function paper.evolution(number, order)
  return { panels = paper.rows(orders[order], "perturb/mode.png", "perturb/norms.png"), share = "rows",
    caption = ("Figure %s. The fastest mode of the split form at order %d (top), and its norm under the flux form, \z
      the split form and the upwinded split form (bottom)."):format(number, order) .. places }
end

return paper
