-- The paper's Figures 9 and 10: the barotropic shear instability.
-- luacheck: read globals figure include quick values
local paper = include("paper/common.lua")
local claim = paper.claim
local day, first_shell = 86400, quick and 4 or 10

local function run(name, scheme)
  return { name = name, case = "shear-instability", set = { scheme, mesh = { elements = quick and 24 or 64 }, output = {
    snapshots = { 0, 20 * day, 40 * day, 60 * day }, spectra = { fit = { first_shell, 10 * first_shell } },
    formats = "netcdf", fields = "vorticity", pictures = "absolute_vorticity",
    -- f ± 4e-5 holds the upwinded flow. A range that held the noise too would leave that flow blank.
    ranges = { absolute_vorticity = { 3.292e-5, 11.292e-5 } }, palettes = { absolute_vorticity = "diverging" },
  } } }
end

local function largest_vorticity(name, frame)
  local largest
  for _, value in ipairs(values(name, frame, "vorticity")) do largest = math.max(largest or 0, math.abs(value)) end
  return largest or 0 / 0
end

local function by_day_20(name, says, test, accepts)
  return claim(says, test, function()
    local first, later = largest_vorticity(name, "snapshot-0000.nc"), largest_vorticity(name, "snapshot-0001.nc")
    return accepts(later / first), ("max |ω − f| goes from %.2e to %.2e by day 20"):format(first, later)
  end, { full_size = true })
end

local function slope(name, spectrum, says, test, accepts, kind)
  return claim(says, test, function()
    local value = figure(name, "spectra." .. spectrum .. "_slope")
    return accepts(value), ("slope %.2f on day 80"):format(value)
  end, { full_size = true, kind = kind })
end

local function entropy_change(name)
  return figure(name, "totals.entropy.final") / figure(name, "totals.entropy.initial") - 1
end

local function pairs_of(what, frames, share, caption)
  local panels = {}
  for i, frame in ipairs(frames) do
    local picture = ("/%s-%s.png"):format(frame, what)
    panels[2 * i - 1], panels[2 * i] = "dg6-split" .. picture, "dg6-upwinded" .. picture
  end
  return { panels = panels, columns = 2, share = share, caption = caption }
end

local sides = "without upwinding (left) and with it (right)."
local function spectra(what, title)
  return pairs_of(what .. "-spectrum", { "snapshot-0001", "final" }, "all",
    title .. " spectra on day 20 (top) and day 80 (bottom), " .. sides)
end

return {
  name = "shear",
  title = "The shear instability",
  about = "Two opposed jets on a rotating plane, with dg6 on 64² elements for 80 days. The Coriolis term, which the \z
    printed equations leave out, is in. Upwinded means the rule wave in the volume and at interfaces.",
  scaled_down = "the mesh has 24² elements, not 64², and slopes are fitted over shells 4 to 40",
  runs = { run("dg6-split", paper.bare), run("dg6-upwinded", {}) },
  claims = {
    by_day_20("dg6-split", "Without upwinding, noise overwhelms the flow within 20 days.",
      "the vorticity grows more than tenfold", function(gain) return gain > 10 end),
    by_day_20("dg6-upwinded", "With upwinding there are no spurious oscillations.",
      "the vorticity less than doubles", function(gain) return gain < 2 end),
    claim("Both schemes are entropy stable.", "both runs reach day 80 with no more entropy than at the start",
      function()
        local without, with = entropy_change("dg6-split"), entropy_change("dg6-upwinded")
        return without <= 0 and with <= 0,
          ("relative change over 80 days: %.2e without upwinding, %.2e with"):format(without, with)
      end),
    slope("dg6-upwinded", "energy", "With upwinding the energy spectrum follows k^−3.5.",
      "within 0.2, over shells 10 to 100", function(s) return math.abs(s + 3.5) <= 0.2 end),
    slope("dg6-upwinded", "enstrophy", "With upwinding the enstrophy spectrum follows k^−1.5.",
      "within 0.2; it is k² times the energy spectrum, so this repeats that test",
      function(s) return math.abs(s + 1.5) <= 0.2 end, "repeated"),
    slope("dg6-split", "energy", "Without upwinding there is no such inertial range.",
      "the energy's slope is more than 1 from −3.5", function(s) return math.abs(s + 3.5) > 1 end),
  },
  show = {
    pairs_of("absolute_vorticity", { "snapshot-0001", "snapshot-0002", "snapshot-0003", "final" }, "none",
      "Figure 9. The absolute vorticity on days 20, 40, 60 and 80, " .. sides
        .. " All panels have one scale, centred on f, which the noise exceeds."),
    spectra("energy", "Figure 10a. Kinetic energy"), spectra("enstrophy", "Figure 10b. Enstrophy"),
  },
}
