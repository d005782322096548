-- A wave steepens, and the run ends before the shock; exact by characteristics.
local amplitude = 0.5 -- the shock forms at t = 1 / (pi amplitude) = 0.64

return {
  equation = "burgers",
  operator = "dg4",
  mesh = { domain = { -1, 1 }, elements = 8 },

  -- Newton's method on u = 2 + amplitude sin(pi (x - u t)).
  exact = function(x, t)
    local u = 2
    for _ = 1, 20 do
      local phase = math.pi * (x - u * t)
      u = u - (u - 2 - amplitude * math.sin(phase)) / (1 + amplitude * math.pi * t * math.cos(phase))
    end
    return { u = u }
  end,

  time = { stop = 0.2 },
}
