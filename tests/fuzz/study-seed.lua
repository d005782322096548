-- luacheck: read globals figure figures runs values
return {
  runs = { { name = "a", command = "spectrum", case = "burgers", options = { rightmost = 2, critical = true },
    vary = { operator = { "dg4", "a/b.lua" }, upwind = { volume = { 0, 1e-3 } }, ["mesh.domain"] = { { 0, 1 } } },
    set = function(v) return { "time.dt=nil", { form = v.operator }, perturb = { schemes = { { name = "x" } } } } end,
  } },
  claims = { { says = "s", kind = "repeated", holds = function() return #figures("a", "mesh") > 1, "m" end } },
  show = { "text",
    { plot = { "upwind.volume", "rightmost.re", { "n", "mesh.elements[1]" } }, log = "xy" },
    { plot = { { "x", { 1, 2, 3, 4 } }, "nodes" }, by = "operator" },
    { table = { "stable", { "f", function(run) return figure(run, "nodes") + #values(run, "a.csv", "b") end, 3 } } },
    { table = { { "r", function() return runs("a")[1] end } }, caption = "c" },
    { panels = { "mode.png", "no1-dg4-0-a/b.png" }, columns = 2, share = "rows" },
  },
}
