-- Ten stages, fourth order, strong stability preserving. The default for an automatic step: it goes furthest a stage.
local alpha, beta = {}, {}

-- All rows but two are Euler steps of dt/6 from the stage before.
for i = 1, 9 do
  alpha[i], beta[i] = {}, {}
  for k = 1, i do
    alpha[i][k], beta[i][k] = 0, 0
  end
  alpha[i][i], beta[i][i] = 1, 1 / 6
end
alpha[5], beta[5] = { 3 / 5, 0, 0, 0, 2 / 5 }, { 0, 0, 0, 0, 1 / 15 }
alpha[10] = { 1 / 25, 0, 0, 0, 9 / 25, 0, 0, 0, 0, 3 / 5 }
beta[10] = { 0, 0, 0, 0, 3 / 50, 0, 0, 0, 0, 1 / 10 }

return {
  name = "ssprk104",
  source = "Ketcheson, SIAM J. Sci. Comput. 30 (2008), 2113-2136",
  order = 4,
  alpha = alpha,
  beta = beta,
  -- It uses the rates of the same two stages as the last row, so it costs one array and two updates.
  embedded = {
    order = 3,
    alpha = { -19 / 500, 0, 3 / 10, 0, 27 / 250, 0, 0, 0, 0, 63 / 100 },
    beta = { 0, 0, 0, 0, 59 / 500, 0, 0, 0, 0, 2 / 25 },
  },
}
