std = "lua54"
max_line_length = 120

-- What the generator gives an equation spec.
local equation = {
  read_globals = { "D", "U", "sqrt", "abs", "max", "min", "exp", "log", "sin", "cos", "initial_max", "mesh" },
}
files["specs/equations"] = equation
files["tests"] = equation
