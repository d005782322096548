-- Pinned by `dpsbp-gen derive -o` from:
-- family = "fd", order = 6, max_radius = 2.38, objective = "wave", seed = 1, starts = 4, the gaps below
return {
  name = "fdopt6",
  family = "fd",
  order = 6,
  rows = 6,
  gaps = { "0.54", "0.965" },
  pins = {
    { 2, 2, "-0.060785454" },
    { 2, 4, "-0.327248312" },
    { 4, 2, "0.20942274" },
    { 4, 4, "-0.334632686" },
  },
}
