-- Five stages, fourth order, strong stability preserving. The paper's method, and the default for a given step.
return {
  name = "ssprk54",
  source = "Spiteri and Ruuth, SIAM J. Numer. Anal. 40 (2002), 469-491",
  order = 4,
  alpha = {
    { 1 },
    { 0.444370493651235, 0.555629506348765 },
    { 0.620101851488403, 0, 0.379898148511597 },
    { 0.178079954393132, 0, 0, 0.821920045606868 },
    { 0, 0, 0.517231671970585, 0.096059710526147, 0.386708617503269 },
  },
  beta = {
    { 0.391752226571890 },
    { 0, 0.368410593050371 },
    { 0, 0, 0.251891774271694 },
    { 0, 0, 0, 0.544974750228521 },
    { 0, 0, 0, 0.063692468666290, 0.226007483236906 },
  },
  -- The third-order weights form a family with one parameter. This member's last weight is 1/5.
  embedded = {
    order = 3,
    b = { 0.166785885462082, 0.162924374962377, 0.233101183884198, 0.237188555691343, 0.2 },
  },
}
