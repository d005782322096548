-- A circular dam gives way in a square basin. The depths and the radius are those of Toro (2001),
-- Shock-capturing methods for free-surface shallow flows, chapter 13.
return {
  equation = "swe2d",
  parameters = { g = 9.81 },
  operator = "dg4",
  mesh = { domain = { { -20, 20 }, { -20, 20 } }, elements = 48 },
  boundary = "wall",
  limiter = true,
  initial = function(x, y) return { h = x * x + y * y < 2.5 ^ 2 and 2.5 or 0.5, hu = 0, hv = 0 } end,
  time = { stop = 4.7 },
  output = { snapshots = { 0.4, 1.4 }, fields = { "limited" }, pictures = { "h", "limited" } },
}
