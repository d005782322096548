-- A smooth, positive base flow of Burgers' equation, on which no perturbation should grow.
-- Stewart and Duru, arXiv:2603.21457, "Some instructive numerical experiments: Burgers' equation".
-- Their finite differences: --set operator=fd4 --set mesh.elements=6 --set mesh.nodes=16
return {
  equation = "burgers",
  operator = "dg4",
  mesh = { domain = { -1, 1 }, elements = 16 }, -- one period; the paper prints [0, 1]
  upwind = { rule = "optimal", volume = 1, interface = 1 },
  initial = function(x) return { u = 2 + math.sin(math.pi * (x - 0.7)) } end,
  time = { stop = 10, dt = 1e-4 },
  perturb = { amplitude = 1e-3 },
}
