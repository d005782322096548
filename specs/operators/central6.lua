-- Pinned by `dpsbp-gen derive -o` from:
-- family = "central", order = 6, max_radius = 1.7, objective = "wave", seed = 1, starts = 4
return {
  name = "central6",
  family = "central",
  order = 6,
  rows = 6,
  pins = {
    { 2, 4, "0.232673613" },
  },
}
