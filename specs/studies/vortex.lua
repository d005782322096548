-- The paper's Figures 6 to 8: the stability of a stationary vortex.
-- luacheck: read globals figure include quick
local paper = include("paper/common.lua")
local claim, range = paper.claim, paper.range
local operators = { "dg5", "fd5", "drp5" }

-- Each is the elements of DG, and the elements and the nodes of the others. All 10,800 eigenvalues on the paper's
-- meshes would take several minutes for each of the six panels.
local sparse = quick and { 10, 2, 18 } or { 10, 3, 20 }
local dense = quick and { 4, 1, 24 } or { 7, 2, 21 }
local evolution = quick and { 6, 2, 18 } or { 10, 3, 20 }

local function meshes(sizes)
  return ("DG on %d² elements, and FD and DRP on %d² elements of %d² nodes."):format(table.unpack(sizes))
end

local function each(name, command, sizes, set, only)
  return { name = name, command = command, case = "vortex", vary = { operator = only or operators },
    options = sizes == sparse and { rightmost = 2 } or nil,
    set = function(v)
      return { set, mesh = v.operator:find("^dg") and { elements = sizes[1] }
        or { elements = sizes[2], nodes = sizes[3] } }
    end }
end

local function eigenvalue(run)
  local re, im = figure(run, "rightmost.re"), figure(run, "rightmost.im")
  return re ~= re and "–" or (im == 0 and "%.6g" or "%.6g ± %.6gi"):format(re, math.abs(im)), re, im
end

local function eigenvalue_is(name, printed_re, printed_im, says, more)
  local function rounds_to(value, printed)
    return math.abs(value - printed) <= 10 ^ (math.floor(math.log(printed, 10)) - 2) / 2
  end
  return claim(says, "to the digits printed", function()
    local text, re, im = eigenvalue("dg5-rightmost-" .. name)
    return rounds_to(re, printed_re) and rounds_to(im, printed_im), text
  end, more)
end

local function upwinded(run) return figure(run, "operator") .. "-rightmost-upwinded" end

local snapshots = {}
for i = 0, 5 do
  local scheme = i % 2 == 0 and "split" or "upwinded"
  snapshots[i + 1] = ("dg6-snapshots/snapshot-%04d-%s-momentum.png"):format(i // 2, scheme)
end

return {
  name = "vortex",
  title = "The stationary vortex",
  about = "The stream function is exp(−r²) and the depth 12 − exp(−2r²) on [−π, π]², with g = 1; \z
    the paper prints the depth with a plus sign. Its meshes are 10² elements for DG, and 3² elements of 20² nodes \z
    for FD and DRP. Upwinded means the rule wave in the volume alone.",
  scaled_down = "whole spectra have 24² nodes; otherwise FD and DRP have 2² elements of 18² nodes; DG \z
    perturbations evolve on 6² elements; Figure 7b has ten times the step",
  runs = {
    each("snapshots", "perturb", evolution, { output = { snapshots = { 25, 40, 100 } },
      perturb = { schemes = { { name = "split", volume = 0 }, { name = "upwinded" } } } }, { "dg6" }),
    each("perturb", "perturb", evolution, { time = { dt_per_gap = quick and 5e-2 or 5e-3 } }),
    each("split", "spectrum", dense, paper.bare),
    each("upwinded", "spectrum", dense, {}),
    each("rightmost-printed", "spectrum", sparse, { upwind = { rule = "momentum", interface = 1 } }, { "dg5" }),
    each("rightmost-upwinded", "spectrum", sparse, {}),
    each("rightmost-split", "spectrum", sparse, paper.bare),
  },
  claims = {
    eigenvalue_is("split", 0.279, 19.4,
      "Without upwinding, the fastest mode of dg5 has the eigenvalue 0.279 ± 19.4i."),
    eigenvalue_is("printed", 0.0400, 0.543, "With the upwind parameters as printed (the rule momentum, in the \z
      volume and at interfaces), it has 0.0400 ± 0.543i."),
    eigenvalue_is("upwinded", 0.0400, 0.543,
      "It has 0.0400 ± 0.543i, if upwinding is read as the rule wave in the volume alone.",
      { kind = "reinterpreted" }),
    claim("The growth rate is about 0.4 without upwinding and about 0.04 with it.", "within a factor of 1.5", function()
      local without, with = range("rightmost-split", "rightmost.re"), range("rightmost-upwinded", "rightmost.re")
      return without.least > 0.4 / 1.5 and without.most < 0.4 * 1.5 and with.least > 0.04 / 1.5
        and with.most < 0.04 * 1.5, "without " .. without.text .. "; with " .. with.text
    end, { full_size = true }),
    claim("The fastest mode of dg5 is unresolved without upwinding, and smooth with it.",
      "on either side of 10 nodes a wavelength", function()
        local without, with = "dg5-rightmost-split", "dg5-rightmost-upwinded"
        return figure(without, "resolved") == false and figure(with, "resolved") == true,
          ("nodes a wavelength: %.3g without; %.3g with")
            :format(figure(without, "nodes_per_wavelength"), figure(with, "nodes_per_wavelength"))
      end),
    paper.split_form_is_unstable, paper.norm_grows_at_eigenvalue, paper.growth_slows("perturb", 100),
    paper.norm_settles("perturb", 100),
    claim("With upwinding the perturbation stays small.", "under 1% of its size without upwinding", function()
      local share = range("perturb", "schemes.upwinded.largest_norm", "schemes.split.largest_norm")
      return share.most < 0.01, ("largest norm %s; over that without upwinding %s")
        :format(range("perturb", "schemes.upwinded.largest_norm").text, share.text)
    end, { full_size = true }),
  },
  show = {
    { runs = "rightmost-split",
      table = { "operator", { "without upwinding", eigenvalue }, { "residual", "rightmost.residual", 1 },
        { "upwinded", function(run) return eigenvalue(upwinded(run)) end },
        { "residual", function(run) return figure(upwinded(run), "rightmost.residual") end, 1 } },
      caption = "The rightmost eigenvalues"
        .. (quick and "; only dg5 is on the paper's mesh." or ", on the paper's meshes.") },
    { panels = paper.rows(operators, "split/eigenvalues.png", "upwinded/eigenvalues.png"), share = "columns",
      caption = "Figure 6. Whole spectra without upwinding (top) and with it (bottom), on coarser meshes than the \z
        paper's: " .. meshes(dense) .. " On the paper's meshes each panel takes several minutes; the table above \z
        gives their rightmost points. " .. paper.own_axes },
    { panels = { "dg5-rightmost-split/mode-hu.png", "dg5-rightmost-upwinded/mode-hu.png" }, share = "all",
      caption = "Figure 7a. The fastest modes of dg5, without upwinding (left) and with it (right)." },
    { panels = { "norms.png" }, runs = "perturb", share = "all",
      caption = "Figure 7b. The norm of the perturbation: " .. meshes(evolution) },
    { panels = snapshots, columns = 2, caption = ("Figure 8. The size of the momentum with dg6 on %d² elements, \z
        without upwinding (left) and with it (right)."):format(evolution[1]) },
  },
}
