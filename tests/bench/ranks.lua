-- A model of 1,000 ranks. It prints Markdown.
--
--   lua5.4 ranks.lua BENCH_MEASURE --lone BENCH_LONE_RANK [--rounds N]
--
-- Measured: the stages of single ranks of the real partition, with the packing of their faces; the slowest counts.
local rounds = dofile((arg[0]:gsub("[^/]*$", "rounds.lua")))
local RANKS, SAMPLES = 1000, { 0, 333, 517, 871 }

-- Assumed: a network that hides nothing, one reduction a step, and a checkpoint a minute on a parallel file system,
-- which is written, and then read for its checksum.
local LATENCY, BANDWIDTH, FILE_BANDWIDTH = 2e-6, 10e9, 10e9
local STAGES, CHECKPOINT_SECONDS = 5, 60

local problems = {
  { "swe2d", "dg6", alone = 64, whole = 2024, dimensions = 2 },
  { "euler3d", "dg5", alone = 10, whole = 98, dimensions = 3 },
}
for _, p in ipairs(problems) do
  local function command(program, elements)
    return ("%s rate %s %s %d 0 1"):format(rounds.quote(program), p[1], p[2], elements)
  end
  rounds.enter_command(p[1], command(arg[1], p.alone))
  for _, rank in ipairs(SAMPLES) do
    local launch = ("OMPI_COMM_WORLD_SIZE=%d RANK=%d "):format(RANKS, rank)
    rounds.enter_command(p[1] .. rank, launch .. command(rounds.options.lone, p.whole))
  end
end
rounds.run_all()

print("A model, not a measurement:\n")
print("| Problem | Nodes a rank | A stage, over one process's | Sent | Network | Checkpoints | Efficiency |")
print("|---|---|---|---|---|---|---|")
for _, p in ipairs(problems) do
  local slowest, slowdown = nil, 0
  for _, rank in ipairs(SAMPLES) do
    local ratio = rounds.median(function(round)
      return rounds.by_name[p[1] .. rank].rounds[round].ns / rounds.by_name[p[1]].rounds[round].ns
    end)
    if ratio > slowdown then slowest, slowdown = p[1] .. rank, ratio end
  end
  local function figure(key) return rounds.figure(slowest, key) end
  local ideal = 1e-9 * rounds.figure(p[1]) * figure("nodes")
  local latencies = figure("neighbours") + 2 * math.log(RANKS, 2) / STAGES
  local network = (LATENCY * latencies + figure("sent") / BANDWIDTH) / ideal
  local checkpoints = 2 * RANKS * figure("nodes") * figure("fields") * 8 / FILE_BANDWIDTH / CHECKPOINT_SECONDS
  print(("| %s with %s on %d%s elements | %.0f | %.2f | %.0f kB | %.1f%% | %.1f%% | %.0f%% |"):format(
    p[1], p[2], p.whole, p.dimensions == 2 and "²" or "³", figure("nodes"), slowdown, figure("sent") / 1e3,
    100 * network, 100 * checkpoints, 100 / (slowdown + network) / (1 + checkpoints)))
end
