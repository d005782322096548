-- The benchmark of the kernels. It prints Markdown.
--
--   lua5.4 compare.lua BENCH_MEASURE [--yardstick PROGRAM] [--mpirun PROGRAM] [--rounds N]
--                      [--euler2d COMMAND] [--euler3d COMMAND] [--navier-stokes3d COMMAND]
--
-- The yardstick is any program that prints a time in ns, to serve as a unit.
-- Each COMMAND is a peer's run of that equation with degree 5 on 8 elements a side, and prints its ns a node and stage.
local rounds = dofile((arg[0]:gsub("[^/]*$", "rounds.lua")))
local options, by_name, quote, ratio, figure = rounds.options, rounds.by_name, rounds.quote, rounds.ratio, rounds.figure
local measure = quote(arg[1])

local enter = rounds.enter_command
local function enter_ours(name, arguments) enter(name, measure .. " " .. arguments) end

-- Each array of about 200,000 nodes takes 4.8 MB.
for threads = 1, 2 do
  enter_ours("peak " .. threads, "peak " .. threads)
  enter_ours("bandwidth " .. threads, ("bandwidth %d 4800000"):format(threads))
  if options.yardstick then
    enter("yardstick " .. threads, ("OMP_NUM_THREADS=%d %s 80 1 1"):format(threads, quote(options.yardstick)))
  end
  enter_ours("dg6 " .. threads, "rate swe2d dg6 64 0 " .. threads)
  enter_ours("fd6 " .. threads, "rate swe2d fd6 7 65 " .. threads)
  enter_ours("fd6 block " .. threads, "rate swe2d fd6 1 449 " .. threads)
end
for _, case in ipairs { { "dg6", "64 0" }, { "fd6", "7 65" } } do
  if options.mpirun then
    local launcher = quote(options.mpirun) .. " --allow-run-as-root -n 2"
    enter(case[1] .. " ranks", ("%s %s rate swe2d %s %s 1"):format(launcher, measure, case[1], case[2]))
  end
  enter_ours(case[1] .. " baseline", ("baseline swe2d %s %s 1"):format(case[1], case[2]))
  enter_ours(case[1] .. " tangent", ("tangent swe2d %s %s 1"):format(case[1], case[2]))
end
enter_ours("dg6 large", "rate swe2d dg6 202 0 1")
enter_ours("fd6 large", "rate swe2d fd6 22 65 1")
enter_ours("dg6 small", "rate swe2d dg6 16 0 1")
enter_ours("drp6 block 1", "rate swe2d drp6 1 449 1")

local gases = {
  { "euler2d", "dg5", 8, 0 }, { "euler3d", "dg5", 8, 0 }, { "navier-stokes3d", "dg5", 8, 0 },
  { "euler3d", "fd6", 1, 48 },
}
for _, gas in ipairs(gases) do
  gas.name = gas[1] .. " with " .. gas[2]
  enter_ours(gas.name, "rate " .. table.concat(gas, " ") .. " 1")
  if gas[2] == "dg5" and options[gas[1]] then enter(gas.name .. " peer", options[gas[1]]) end
end
for _, solid in ipairs { { "dg5", "8 0", "17 0" }, { "fd6", "1 48", "1 104" } } do
  enter_ours(solid[1] .. " 3D large", ("rate euler3d %s %s 1"):format(solid[1], solid[3]))
  enter_ours(solid[1] .. " 3D 2", ("rate euler3d %s %s 2"):format(solid[1], solid[2]))
end
if options.mpirun then
  local launcher = quote(options.mpirun) .. " --allow-run-as-root -n 2 "
  enter("dg5 3D ranks", launcher .. measure .. " rate euler3d dg5 8 0 1")
end

local operators = {}
for _, family in ipairs { { "dg", 1, 8 }, { "fd", 1, 10 }, { "drp", 4, 7 }, { "central", 2, 8, 2 } } do
  for order = family[2], family[3], family[4] or 1 do
    local name = family[1] .. order
    local mesh = family[1] == "dg" and math.floor(448 / (order + 1) + 0.5) .. " 0" or "7 65"
    table.insert(operators, name)
    if not by_name[name .. " 1"] then enter_ours(name .. " 1", ("rate swe2d %s %s 1"):format(name, mesh)) end
  end
end

rounds.run_all()

print("| Ratio | Median | Range |\n|---|---|---|")
ratio("dg6 / yardstick, one thread", "dg6 1", "yardstick 1")
ratio("dg6 / yardstick, two threads", "dg6 2", "yardstick 2")
for _, degree in ipairs { 3, 4, 5, 7, 8 } do ratio(("dg%d / dg6"):format(degree), ("dg%d 1"):format(degree),
  "dg6 1") end
for _, name in ipairs { "fd6", "drp6" } do
  ratio(name .. " on 7² elements of 65² nodes / yardstick", name .. " 1", "yardstick 1")
  ratio(name .. " on one element of 449² nodes / yardstick", name .. " block 1", "yardstick 1")
end
for _, gas in ipairs(gases) do
  ratio(gas.name .. " / yardstick", gas.name, "yardstick 1")
  ratio(gas.name .. ": peer / ours", gas.name .. " peer", gas.name)
end
for _, name in ipairs { "dg5", "fd6" } do
  local own = "euler3d with " .. name
  ratio(own .. ": ten times the nodes", name .. " 3D large", own)
  ratio(own .. ": one thread / two", own, name .. " 3D 2")
  ratio(own .. ": two ranks / two threads", name .. " 3D ranks", name .. " 3D 2")
end
ratio("FMA peak, two threads / one", "peak 2", "peak 1", "rate")
for _, name in ipairs { "dg6", "fd6" } do
  ratio(name .. ": baseline / ours", name .. " baseline", name .. " 1")
  ratio(name .. ": one thread / two", name .. " 1", name .. " 2")
  ratio(name .. ": two ranks / two threads", name .. " ranks", name .. " 2")
  ratio(name .. ": ten times the nodes", name .. " large", name .. " 1")
  ratio(name .. ": tangent / rate", name .. " tangent", name .. " 1")
end
ratio("fd6 on one element: one thread / two", "fd6 block 1", "fd6 block 2")
ratio("dg6 on 16² elements, in cache / on 64²", "dg6 small", "dg6 1")

-- A step reads or writes each of a node's three doubles 19 times, counting the read before a write.
local bytes = 19 / 5 * 3 * 8
local peak, bandwidth = figure("peak 1", "rate"), figure("bandwidth 1", "rate")
print(("\nOne core: %.0f Gflop/s and %.0f GB/s. A stage moves %.0f bytes a node."):format(peak, bandwidth, bytes))
io.write("The baseline's OpenBLAS runs its kernels for ", rounds.output_of(measure .. " core"))
if options.yardstick then print(("The yardstick takes %.2f ns."):format(figure("yardstick 1"))) end
print("\n| Operator | ns a node and stage | Flops a node | Share of the roofline |\n|---|---|---|---|")
local function print_cost(name, variant)
  local ns, flops, moved = figure(variant), figure(variant, "flops"), bytes / 3 * figure(variant, "fields")
  print(("| %s | %.2f | %.0f | %.0f%% |"):format(name, ns, flops, 100 * math.max(flops / peak, moved / bandwidth) / ns))
end
for _, name in ipairs(operators) do print_cost(name, name .. " 1") end
for _, gas in ipairs(gases) do print_cost(gas.name, gas.name) end

print()
for _, name in ipairs { "dg6", "fd6" } do
  local large = name .. " large"
  print(("%s on %.0f nodes: %.0f bytes a node, the process and the caller's state included."):format(
    name, figure(large, "nodes"), figure(large, "bytes") / figure(large, "nodes")))
  if options.mpirun then
    print(("%s on two ranks: each sends %.0f bytes a stage."):format(name, figure(name .. " ranks", "sent")))
  end
end
