-- Every result of Stewart and Duru, arXiv:2603.21457, in one report.
-- luacheck: read globals include
return {
  title = "The paper, reproduced",
  about = "Every figure and table of Stewart and Duru, arXiv:2603.21457, on the local linear stability of \z
    entropy-stable dual-pairing summation-by-parts schemes.",
  source = "The paper",
  legend = "A range is over the study's operators, and a claim agrees only if it holds for each.",
  parts = {
    include("gamma.lua"), include("burgers.lua"), include("swe1d.lua"), include("vortex.lua"), include("shear.lua"),
  },
}
