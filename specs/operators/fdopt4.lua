-- Pinned by `dpsbp-gen derive -o` from:
-- family = "fd", order = 4, max_radius = 2.7, objective = "wave", seed = 1, starts = 4, the gaps below
return {
  name = "fdopt4",
  family = "fd",
  order = 4,
  rows = 4,
  gaps = { "1.05" },
  pins = {
    { 3, 3, "-0.638912511" },
  },
}
