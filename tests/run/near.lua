-- Usage: near.lua FILE FILE. Fails unless two CSV files agree to 1e-13 of their largest entry.
local function read(path)
  local header, body = assert(io.open(path)):read("l", "a")
  local values = {}
  for cell in body:gmatch("[^,\n]+") do
    values[#values + 1] = assert(tonumber(cell), cell)
  end
  return header, values
end

local header_a, a = read(arg[1])
local header_b, b = read(arg[2])
assert(header_a == header_b and #a == #b and #a > 0, "the shapes differ")
local size, distance = 0, 0
for i = 1, #a do
  size, distance = math.max(size, math.abs(a[i])), math.max(distance, math.abs(a[i] - b[i]))
end
assert(distance <= 1e-13 * size, ("they differ by %g"):format(distance))
