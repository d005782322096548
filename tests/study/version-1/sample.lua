-- The study that wrote the other files here.
-- luacheck: read globals figure
return {
  runs = { { command = "spectrum", case = "burgers", vary = { ["upwind.volume"] = { 0 } },
    set = { upwind = { interface = 0 }, output = { pictures = false } } } },
  claims = { { says = "It grows.", holds = function() return figure("0-spectrum", "rightmost.re") > 0 end } },
  show = { { table = { "upwind.volume", "growing" }, caption = "Growing modes." } },
}
