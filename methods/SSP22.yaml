format: 4
name: Optimal SSP, two stages
aliases: [heun, heun2, ssprk22, improved-euler]
source: Shu and Osher 1988
description: Heun's method; the average of the start and two Euler steps.
order: 2
A:
  - []
  - [1]
b: [1/2, 1/2]
estimate:
  b_error: [-0.37267799624996484, 0.3726779962499649]
  controller: [0.881, -0.6, 0.139]
