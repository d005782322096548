-- What the benchmarks share: variants that run in turn, round after round, and medians over the rounds.
-- A ratio is the median of the ratios within each round.
local M = { options = { rounds = 5 }, by_name = {} }
for k = 2, #arg, 2 do M.options[arg[k]:sub(3)] = arg[k + 1] end
local variants = {}

function M.quote(word) return "'" .. word:gsub("'", "'\\''") .. "'" end

-- OpenBLAS must pick the kernels of this processor, or the baseline is held to an older instruction set.
function M.output_of(command)
  local pipe = assert(io.popen("unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE; " .. command))
  local output = pipe:read("a")
  assert(pipe:close(), command .. " failed")
  return output
end

-- `run` gives a table of figures.
function M.enter(name, run)
  M.by_name[name] = { run = run, rounds = {} }
  table.insert(variants, M.by_name[name])
end

-- A command that prints lines of "key value"; a bare number is a time.
function M.enter_command(name, command)
  M.enter(name, function()
    local figures = {}
    for line in M.output_of(command):gmatch("[^\n]+") do
      local key, value = line:match("^(%a*) ?([%d.]+)$")
      if key then figures[key == "" and "ns" or key] = tonumber(value) end
    end
    return figures
  end)
end

function M.run_all()
  for round = 1, tonumber(M.options.rounds) do
    io.stderr:write(("round %d of %d\n"):format(round, M.options.rounds))
    for _, variant in ipairs(variants) do table.insert(variant.rounds, variant.run()) end
  end
end

function M.median(of_round)
  local values = {}
  for round = 1, tonumber(M.options.rounds) do values[round] = of_round(round) end
  table.sort(values)
  return values[(#values + 1) // 2], values[1], values[#values]
end

function M.figure(name, key)
  return (M.median(function(round) return M.by_name[name].rounds[round][key or "ns"] or 0 end))
end

-- A row of a Markdown table, if both variants were entered.
function M.ratio(title, a, b, key, other_key)
  if not (M.by_name[a] and M.by_name[b]) then return end
  key = key or "ns"
  print(("| %s | %.2f | %.2f to %.2f |"):format(title, M.median(function(round)
    return M.by_name[a].rounds[round][key] / M.by_name[b].rounds[round][other_key or key]
  end)))
end

return M
