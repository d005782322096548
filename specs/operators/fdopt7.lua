-- Pinned by `dpsbp-gen derive -o` from:
-- family = "fd", order = 7, gaps = 2, max_radius = 2.3, objective = "wave", seed = 1, starts = 4
return {
  name = "fdopt7",
  family = "fd",
  order = 7,
  rows = 6,
  gaps = { "0.4935439", "0.9083216" },
  pins = {
    { 2, 2, "-0.100079352" },
    { 2, 4, "-0.370338756" },
    { 4, 2, "0.169715516" },
    { 4, 4, "-0.225599695" },
  },
}
