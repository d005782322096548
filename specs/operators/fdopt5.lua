-- Pinned by `dpsbp-gen derive -o` from:
-- family = "fd", order = 5, gaps = 1, max_radius = 2.3, objective = "wave", seed = 1, starts = 4
return {
  name = "fdopt5",
  family = "fd",
  order = 5,
  rows = 4,
  gaps = { "0.6380838" },
  pins = {
    { 3, 3, "-0.240510978" },
  },
}
