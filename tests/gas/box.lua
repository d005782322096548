-- A small viscous flow with no symmetry, so that a swap of directions shows.
return {
  equation = "navier-stokes3d",
  parameters = { mu = 0.02 },
  operator = "dg2",
  mesh = { domain = { { 0, 1 }, { 0, 2 }, { -1, 2 } }, elements = { 3, 2, 5 } },
  boundary = { y = { "wall", { kind = "no-slip", w = function(x, z, t) return x * z * t end, temperature = 1 } } },
  initial = function(x, y, z)
    local swirl = math.sin(2 * math.pi * (x + z / 3)) / 9
    return { rho = 2 + x * y * z / 9, rho_u = swirl * y, rho_v = swirl, rho_w = 0.2 - swirl, E = 5 + swirl }
  end,
  time = { stop = 0.1 },
  output = { pictures = false, probes = { inside = { 0.3, 1.1, 0.7 } }, maxima = "mach", snapshots = { 0, 0.04 } },
}
