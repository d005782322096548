--set mesh.elements=2
--set mesh.domain[1]={ -1, 1 }
--set time.cfl=0.5
--set form=flux
--set output.snapshots={ 0, 0.5 }
--set output.totals=enstrophy
--set source=function(x, y, t) return { h = t, hu = x, hv = parameters.g } end
return {
  equation = "swe2d", operator = "fd2", parameters = { g = 1 }, kernels = "plain",
  mesh = { domain = { { 0, 1 }, { 0, 1 } }, elements = { 1, 1 }, nodes = 5 },
  upwind = { rule = "wave", volume = 1, interface = 0 },
  exact = function(x, y, t) return { h = 2, hu = x * t, hv = y } end,
  limiter = true, fixed = { b = function(x, y) return x * y / 9 end },
  boundary = {
    x = { { kind = "wave", surface = function(y, t) return 2 + y * t end, rest = 2 }, "wall" },
    y = { "exact", { kind = "state", value = { h = 2, hu = 0, hv = function(x) return x end } } },
  },
  time = { stop = 1, dt_per_gap = 0.1 },
  output = { fields = { "u" }, pictures = false, formats = "vtk", history = 1, checkpoint = 9, units = { h = "m" } },
}
