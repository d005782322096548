-- The paper's Table 1: the factor in Burgers' optimal upwinding.
--
-- On a smooth base flow the linearised residual flux between nodes j apart is (1 - alpha) j D_j dx U_x times the
-- difference of the perturbation, and the upwind flux is gamma Ds_j times that difference. Where j D_j / Ds_j is
-- the same at every offset, the one flux is a multiple of the other, and the factor is that ratio.
-- luacheck: read globals stencil

local function factors()
  local t = { order = {}, least = {}, most = {}, factor = {}, source = {}, printed = {} }
  local n, x, y, xx, xy = 0, 0, 0, 0, 0 -- sums for the least-squares line through the exact factors
  for p = 1, 10 do
    local d, ds = stencil("fd" .. p)
    local ratios = { 0 / 0 }
    for j = 1, #d do ratios[j] = j * d[j] / ds[j] end
    local least, most = math.min(table.unpack(ratios)), math.max(table.unpack(ratios))
    local exact = most - least <= 1e-12 * most
    t.order[p], t.least[p], t.most[p], t.printed[p] = p, least, most, (p + 1) / 2
    t.source[p] = exact and "stencil" or "extrapolated"
    if exact then n, x, y, xx, xy = n + 1, x + p, y + most, xx + p * p, xy + p * most end
  end
  local slope = (n * xy - x * y) / (n * xx - x * x)
  for p = 1, 10 do t.factor[p] = t.source[p] == "stencil" and t.most[p] or y / n + slope * (p - x / n) end
  return t
end

return {
  name = "gamma",
  title = "The optimal upwind parameter",
  about = "Upwinding absorbs the residual flux of Burgers' split form exactly when j·Dⱼ/Dˢⱼ is the same at \z
    every offset j of the interior stencil. That holds for the odd orders of fd1 to fd10. The others are \z
    extrapolated along the line through those.",
  claims = { {
    says = "For orders 1, 3, 5, 7 and 9 the stencils give γ_opt the factors 1 to 5.",
    test = "at every offset, to 1e-12",
    holds = function()
      local t, found, holds = factors(), {}, true
      for p = 1, 9, 2 do
        found[#found + 1] = ("%.12g"):format(t.most[p])
        holds = holds and t.source[p] == "stencil" and math.abs(t.factor[p] - t.printed[p]) < 1e-12
      end
      return holds, "factors " .. table.concat(found, ", ")
    end,
  } },
  show = function()
    local t = factors()
    return { {
      table = { { "order", t.order }, { "least j·Dⱼ/Dˢⱼ", t.least }, { "greatest", t.most },
        { "factor", t.factor }, { "source", t.source }, { "the paper's", t.printed } },
      caption = "Table 1. The factor c in γ_opt = (1 − α) c max |Δx ∂U/∂x|.",
    } }
  end,
}
