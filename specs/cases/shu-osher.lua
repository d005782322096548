-- A shock of Mach 3 runs into a wave of density, and leaves short waves behind it.
-- Shu and Osher (1989), Journal of Computational Physics 83, 32.
return {
  equation = "euler1d",
  operator = "dg4",
  mesh = { domain = { -5, 5 }, elements = 400 },
  boundary = "open",
  limiter = true,

  initial = function(x)
    local rho, u, pressure = 1 + 0.2 * math.sin(5 * x), 0, 1
    if x < -4 then rho, u, pressure = 3.857143, 2.629369, 10.33333 end
    return { rho = rho, rho_u = rho * u, E = pressure / (parameters.gamma - 1) + rho * u ^ 2 / 2 }
  end,

  time = { stop = 1.8 },
  output = { pictures = { "rho" } },
}
