std = "lua54"
max_line_length = 120

-- What the generator gives an equation spec.
local equation = {
  read_globals = {
    "D", "U", "Dplus", "Dminus", "sqrt", "abs", "max", "min", "where", "exp", "log", "sin", "cos", "initial_max", "mesh",
  },
}
files["specs/equations"] = equation
files["tests"] = equation

-- What a case's functions are given.
local case = { read_globals = { "parameters", "data" } }
files["specs/cases"] = case
files["tests/fuzz"] = case
