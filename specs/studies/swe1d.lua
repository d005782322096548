-- The paper's Figures 3 to 5: the stability of shallow water in 1D.
-- luacheck: read globals include
local paper = include("paper/line.lua")
local growth = paper.growth

return {
  name = "swe1d",
  title = "Shallow water in 1D",
  about = "The base flow is h = 8 + sin 2π(x − 0.7), hu = 1 + sin 2π(x + 0.7) on [0, 1], with g = 1. Upwinded \z
    means the rule wave in the volume alone. Perturbations start at amplitude 1e-4, with the base flow held still.",
  scaled_down = "the time step is 1e-4, not 1e-5",
  runs = paper.runs("swe1d", 1e-4, {
    { "upwinded", {} },
    { "split", paper.bare },
    { "flux", { paper.bare, form = "flux", upwind = { rule = "lax-friedrichs" } } },
    { "interface", { upwind = { volume = 0, interface = 1 } } },
  }),
  claims = {
    paper.flux_form_is_neutral, paper.split_form_is_unstable,
    paper.nothing_grows("upwinded", "Volume upwinding removes all growth."),
    paper.flux_norm_stays, paper.norm_grows_at_eigenvalue, paper.growth_slows("longer", paper.longer),
    paper.norm_settles("longer", paper.longer), paper.upwinded_norm_decays,
  },
  show = {
    { runs = "upwinded", caption = "Growth rates.",
      table = { "operator", growth("flux form", "flux"), growth("split form", "split"), paper.fitted,
        growth("upwinded at interfaces alone", "interface"), growth("in the volume alone", "upwinded") } },
    paper.spectra("3a", 4), paper.spectra("3b", 5), paper.evolution("4", 4), paper.evolution("5", 5),
  },
}
