-- Pinned by `dpsbp-gen derive -o` from:
-- family = "central", order = 8, max_radius = 1.9, objective = "wave", seed = 1, starts = 4
return {
  name = "central8",
  family = "central",
  order = 8,
  rows = 8,
  pins = {
    { 3, 5, "-0.37803454" },
    { 7, 3, "0.116513825" },
    { 7, 5, "0.24597458" },
  },
}
