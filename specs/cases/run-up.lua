-- A solitary wave runs up a plane beach and back, in units of the depth and of gravity. For a wave that does not
-- break, Synolakis (1987), Journal of Fluid Mechanics 185, 523, finds the run-up
-- 2.831 sqrt(cot(slope)) height^(5/4): here 0.089.
local height, cotangent = 0.019, 19.85
local steepness = math.sqrt(3 * height / 4)
local crest = cotangent + math.log(math.sqrt(20) + math.sqrt(19)) / steepness

local function bed(x) return math.max(-1, -x / cotangent) end

return {
  equation = "swe1d",
  operator = "dg3",
  mesh = { domain = { -5, 80 }, elements = 680 },
  fixed = { b = bed },
  boundary = { "wall", { kind = "wave", surface = 0, rest = 0 } },
  limiter = true,
  initial = function(x)
    local rise = math.exp(steepness * (x - crest))
    local surface = x > 0 and 4 * height / (rise + 1 / rise) ^ 2 or 0
    local h = math.max(0, surface - bed(x))
    return { h = h, hu = -h * surface }
  end,
  time = { stop = 80 },
  output = { fields = { "surface", "b" }, maxima = { "h" }, pictures = { "surface" }, snapshots = { 0, 40, 55 } },
}
