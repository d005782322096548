-- The paper's Figures 1 and 2: the stability of Burgers' equation.
-- luacheck: read globals include
local paper = include("paper/line.lua")
local growth = paper.growth

return {
  name = "burgers",
  title = "Burgers' equation",
  about = "The base flow is U = 2 + sin π(x − 0.7) on [−1, 1], which is its period; the paper prints [0, 1]. \z
    Upwinded means γ_opt in the volume and at interfaces. Perturbations start at amplitude 1e-3, with the base flow \z
    held still.",
  scaled_down = "the time step is 1e-3, not 1e-4",
  runs = paper.runs("burgers", 1e-3, {
    { "upwinded", {}, { critical = true } },
    { "split", paper.bare },
    { "flux", { paper.bare, form = "flux" } },
    { "volume", { upwind = { interface = 0 } } },
  }),
  claims = {
    paper.flux_form_is_neutral, paper.split_form_is_unstable, paper.mode_is_unresolved,
    paper.nothing_grows("volume",
      "Upwinding with γ_opt in the volume, as the scheme is printed, removes all growth."),
    paper.nothing_grows("upwinded",
      "Upwinding with γ_opt removes all growth, if it is read as acting at interfaces too.", { kind = "reinterpreted" },
      function()
        return "; the least γ that would do, over γ_opt: " .. paper.range("upwinded", "critical.factor").text
      end),
    paper.flux_norm_stays, paper.norm_grows_at_eigenvalue, paper.growth_slows("longer", paper.longer),
    paper.norm_settles("longer", paper.longer), paper.upwinded_norm_decays,
  },
  show = {
    { runs = "upwinded", caption = "Growth rates, and the upwinding that removes them.",
      table = { "operator", growth("flux form", "flux"), growth("split form", "split"), paper.fitted,
        growth("γ_opt in the volume", "volume"), growth("and at interfaces", "upwinded"),
        { "γ_opt", "upwind_speed" }, { "least stable γ", "critical.gamma" } } },
    paper.spectra("1a", 4), paper.evolution("1b, c", 4), paper.spectra("2a", 5), paper.evolution("2b, c", 5),
  },
}
