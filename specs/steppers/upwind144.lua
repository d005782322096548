-- Fourteen stages, fourth order, fitted to the spectra of upwinded DG by tests/bench/fit_stepper.py.
-- Each stage is an Euler step from the one before, and goes some way back towards the step's start.
local step = {
  0.11822107459254758, 0.05886226503721592, 0.09650199507584396, 0.0690669249555594, 0.07251840316503308,
  0.14900064506207986, 0.06993778556226536, 0.10547231362057065, 0.04444321606735628, 0.10580792978003839,
  0.1036541061488186, 0.15747167020603559, 0.07139537401502838, 0.29142406558615497,
}
local back = {
  0, -0.2144798155118788, 0.8044320071264333, 0.7248580539285705, -0.4999999999999998,
  -0.49996445270249684, 0.25472494799964296, 0.25768121479836076, 0.39887962771006324, -0.22334436188517057,
  -0.49154130311515537, 0.15239987198302704, 0.09387310478536669, 0.14206914662811765,
}

local function row(length, entries)
  for k = 1, length do entries[k] = entries[k] or 0 end
  return entries
end

local alpha, beta = {}, {}
for i = 1, 14 do
  alpha[i], beta[i] = row(i, { back[i] }), row(i, { [i] = step[i] })
  alpha[i][i] = 1 - back[i]
end

-- The last also takes a share of the sixth stage's.
alpha[14][7], beta[14][7] = 0.49549772352559246, 0.15708266467784165
alpha[14][14] = alpha[14][14] - alpha[14][7]

local seventh, last = 0.09092329909111109, 1.1131949687348408

return {
  name = "upwind144",
  order = 4,
  alpha = alpha,
  beta = beta,
  embedded = {
    order = 3,
    alpha = row(14, { 1 - seventh - last, [8] = seventh, [14] = last }),
    beta = row(14, { [8] = -0.12902469263924854, [14] = 0.15209907699085257 }),
  },
}
