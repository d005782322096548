-- The benchmark of whole commands, as users type them. It prints Markdown.
--
--   lua5.4 commands.lua DPSBP [--release OTHER_DPSBP] [--rounds N]
local rounds = dofile((arg[0]:gsub("[^/]*$", "rounds.lua")))
local quote, ratio, figure = rounds.quote, rounds.ratio, rounds.figure
local scratch = rounds.output_of("mktemp -d"):gsub("\n", "")

local function text_of(path)
  local file <close> = assert(io.open(path))
  return file:read("a")
end

local function write(name, text)
  local file <close> = assert(io.open(scratch .. "/" .. name, "w"))
  file:write(text)
end

local function folder(name) return scratch .. "/" .. name:gsub("%W", "-") end

local function enter(name, arguments, program, before)
  local command = ("cd %s && export XDG_CACHE_HOME=$PWD/cache && %s date +%%s.%%N && %s run %s --overwrite --out %s"
    .. " >log 2>&1 && date +%%s.%%N"):format(quote(scratch), before or "", quote(program or arg[1]), arguments,
    quote(folder(name)))
  rounds.enter(name, function()
    local start, finish = rounds.output_of(command):match("(%S+)\n(%S+)")
    local summary = text_of(folder(name) .. "/summary.json")
    local function number(key) return tonumber(summary:match('"' .. key .. '": ([^,\n]+)')) end
    return { seconds = finish - start, stepping = number("stepping_seconds"), ns = number("ns_per_node_stage") }
  end)
end

local flows = {
  { "dg6", "" },
  { "fd6", "--set operator=fd6 --set mesh.elements=4 --set mesh.nodes=65" },
  { "dg6 without upwinding", "--set upwind.volume=0 --set upwind.interface=0" },
}
for _, flow in ipairs(flows) do
  enter(flow[1] .. " automatic", "turbulence " .. flow[2])
  enter(flow[1] .. " given", "turbulence --set time.dt_per_gap=0.42 " .. flow[2])
end

enter("fitted", "turbulence --set time.method=upwind144")
enter("fd6 fitted", "turbulence --set time.method=upwind144 " .. flows[2][2])

local brief = " --threads 1 --set 'output={ pictures = false, formats = false, csv = false }' --set time.dt=1e-6 "
local schemes = {}
for _, operator in ipairs { "dg3 --set mesh.elements=70", "fd8 --set mesh.elements=4 --set mesh.nodes=65" } do
  for _, form in ipairs { "split", "flux" } do
    for _, rule in ipairs { "wave", "momentum", "lax-friedrichs" } do
      local name = ("%s, %s form, %s"):format(operator:match("%S+"), form, rule)
      table.insert(schemes, name)
      enter(name, ("turbulence %s --set time.stop=2e-4 --set operator=%s --set form=%s --set upwind.rule=%s"):format(
        brief, operator, form, rule))
    end
  end
end
local meshes = { { 2, "0.1" }, { 64, "2e-4" } }
for _, mesh in ipairs(meshes) do
  local arguments = ("swe2d-manufactured %s --set mesh.elements=%d --set time.stop=%s"):format(brief, mesh[1], mesh[2])
  enter("forced " .. mesh[1], arguments)
  enter("unforced " .. mesh[1], arguments .. " --set source=nil")
end

local basins = { "dg6 --set mesh.elements=64", "fd6 --set mesh.elements=7 --set mesh.nodes=65" }
for _, operator in ipairs(basins) do
  local periodic = "turbulence" .. brief .. "--set time.stop=1e-4 --set operator=" .. operator
  enter(operator .. " periodic", periodic)
  enter(operator .. " basin", periodic
    .. " --set boundary=wall --set 'fixed.b=function(x, y) return math.sin(9 * x) * math.cos(7 * y) / 99 end'")
end

for _, operator in ipairs(basins) do
  local smooth = "turbulence" .. brief .. "--set time.stop=5e-5 --set time.method=ssprk104 --set operator=" .. operator
  enter(operator .. " unlimited", smooth)
  enter(operator .. " limited", smooth .. " --set limiter=true")
  enter(operator .. " dam", "dam-break" .. brief .. "--set time.dt=nil --set time.stop=1.4 --set operator=" .. operator)
end

local large = "turbulence --set mesh.elements=202 --set time.stop=0"
enter("large", large)
if rounds.options.release then enter("large release", large, rounds.options.release) end

-- The 2D Euler equations. The rule `entropy` takes two logarithms a node.
write("gas.lua", [[
local function variables(q)
  local u = { q.m / q.rho, q.n / q.rho }
  local pressure = 0.4 * (q.E - (q.m * u[1] + q.n * u[2]) / 2)
  return u, pressure, sqrt(1.4 * pressure / q.rho)
end
local function both(term) return term(1) + term(2) end
local function rule(last)
  return function(q)
    local u, pressure, sound = variables(q)
    local function upwind(z) return both(function(d) return U(abs(u[d]) + sound, z, d) end) end
    return { rho = upwind(q.rho), m = upwind(q.m), n = upwind(q.n), E = upwind(last(q, pressure)) }
  end
end
return {
  name = "gas", dimensions = 2, fields = { "rho", "m", "n", "E" },
  forms = { flux = function(q)
    local u, pressure = variables(q)
    local function carry(a) return -both(function(d) return D(a * u[d], d) end) end
    return { rho = carry(q.rho), m = carry(q.m) - D(pressure, 1), n = carry(q.n) - D(pressure, 2),
      E = carry(q.E + pressure) }
  end },
  rules = {
    wave = rule(function(q) return q.E end),
    entropy = rule(function(q, pressure) return log(pressure) - 1.4 * log(q.rho) end),
  },
  entropy = function(q) return q.E end,
  wave_speeds = function(q) local u, _, sound = variables(q) return { abs(u[1]) + sound, abs(u[2]) + sound } end,
}]])
write("wind.lua", [[
return { equation = "gas.lua", operator = "dg5", mesh = { domain = { { 0, 1 }, { 0, 1 } }, elements = 32 },
  initial = function(x) return { rho = 2 + math.sin(2 * math.pi * x), m = 1, n = 0.5, E = 5 } end }]])
enter("first", "wind.lua --set time.stop=1e-6" .. brief, nil, "mv cache kept;")
enter("second", "wind.lua --set time.stop=1e-6" .. brief)
enter("gas", "wind.lua --set time.stop=3e-4" .. brief, nil, "cp -r kept/. cache; rm -r kept;")
enter("gas with logarithms", "wind.lua --set time.stop=3e-4 --set upwind.rule=entropy" .. brief)

rounds.run_all()

local function largest_difference(a, b)
  local largest, others = 0, text_of(folder(b) .. "/final.csv"):gmatch("[^,\n]+")
  for cell in text_of(folder(a) .. "/final.csv"):gmatch("[^,\n]+") do
    largest = math.max(largest, math.abs((tonumber(cell) or 0) - (tonumber((others())) or 0)))
  end
  return largest
end

print("| Ratio | Median | Range |\n|---|---|---|")
for _, flow in ipairs(flows) do
  local automatic, given = flow[1] .. " automatic", flow[1] .. " given"
  ratio(("`turbulence`, %s: no step / `dt_per_gap = 0.42`; the states differ by %.0e"):format(flow[1],
    largest_difference(automatic, given)), automatic, given, "seconds")
end
ratio("`turbulence`, dg6: `upwind144` / `ssprk104`", "fitted", "dg6 automatic", "seconds")
ratio("`turbulence`, fd6: the same", "fd6 fitted", "fd6 automatic", "seconds")
ratio("`turbulence`: stepping / the whole command", "dg6 automatic", "dg6 automatic", "stepping", "seconds")
for _, name in ipairs(schemes) do
  local default = name:match("^%w+") .. ", split form, wave"
  if name ~= default then ratio(name .. " / the default scheme", name, default) end
end
for _, mesh in ipairs(meshes) do
  ratio(("`swe2d-manufactured` on %d² elements / without its source"):format(mesh[1]), "forced " .. mesh[1],
    "unforced " .. mesh[1])
end
for _, operator in ipairs(basins) do
  local name = operator:match("%S+")
  ratio(name .. ": walls and a bed / periodic", operator .. " basin", operator .. " periodic")
  ratio(name .. ": with the limiter, on a smooth flow / without", operator .. " limited", operator .. " unlimited")
  ratio(name .. ": a stage of `dam-break`, to t = 1.4 / the same", operator .. " dam",
    operator .. " unlimited")
end
ratio("2D Euler with two logarithms a node / without", "gas with logarithms", "gas")
ratio("`turbulence` on 2 million nodes, no steps / the other release", "large", "large release", "seconds")
print(("\n`dpsbp run turbulence` takes %.1f s, and on 2 million nodes without a step %.1f s."):format(
  figure("dg6 automatic", "seconds"), figure("large", "seconds")))
print(("One step of a new 2D system takes %.1f s the first time, and %.2f s the second."):format(
  figure("first", "seconds"), figure("second", "seconds")))
rounds.output_of("rm -r " .. quote(scratch))
