-- The 1:400 wave tank of the Monai valley, after the Okushiri tsunami of 1993: Matsuyama and Tanaka (2001),
-- Proceedings of the International Tsunami Symposium, 879.
--
-- The data are not shipped. They are benchmark 7 of github.com/rjleveque/nthmp-benchmark-problems. Save the
-- table of x, y and depth as depth.txt, and that of the incoming wave as wave.txt; then
--
--   dpsbp run monai --data FOLDER
local depth, wave = data("depth.txt"), data("wave.txt")

return {
  equation = "swe2d",
  parameters = { g = 9.81, manning = 0.01 },
  operator = "dg3",
  mesh = { domain = { { 0, 5.488 }, { 0, 3.402 } }, elements = { 136, 84 } },
  fixed = { b = function(x, y) return -depth(x, y) end },
  boundary = {
    x = { { kind = "wave", surface = function(_, t) return wave(t) end, rest = 0 }, "wall" },
    y = "wall",
  },
  limiter = true,
  initial = function(x, y) return { h = math.max(0, depth(x, y)), hu = 0, hv = 0 } end,
  time = { stop = 22.5 },
  output = {
    probes = { g5 = { 4.521, 1.196 }, g7 = { 4.521, 1.696 }, g9 = { 4.521, 2.196 } },
    fields = { "surface", "b" },
    maxima = { "h" },
    pictures = { "h", "max_h" },
    snapshots = { 17 },
    units = { x = "m", y = "m", time = "s", h = "m", surface = "m", b = "m" },
  },
}
