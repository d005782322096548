# shellcheck shell=bash
# What the tests of probes and maxima share: the 2D case with both, of pointwise fields and of one with terms.
# The probes lie inside an element, two in one, on an interface, and in both corners.
cat >watched.lua <<END
local case = (function() $(cat plane.lua) end)()
case.output = {
  pictures = false,
  probes = { a = { 0.31, 0.47 }, b = { 0.1, 0.2 }, ['"é", c'] = { 1.2, 1 }, low = { 0, -1 }, high = { 2, 2 } },
  fields = { "vorticity", "speed" },
  maxima = { "speed", "vorticity", "hu" },
  units = { hu = "m2 s-1" },
}
return case
END
