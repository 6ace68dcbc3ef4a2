name: Dormand–Prince 5(4)
aliases: [dopri5, dormand-prince, ode45, rk45, dp54]
source: Dormand and Prince 1980
description: The default pair for non-stiff problems in many libraries.
order: 5
A:
  - []
  - [1/5]
  - [3/40, 9/40]
  - [44/45, -56/15, 32/9]
  - [19372/6561, -25360/2187, 64448/6561, -212/729]
  - [9017/3168, -355/33, 46732/5247, 49/176, -5103/18656]
  - [35/384, 0, 500/1113, 125/192, -2187/6784, 11/84]
b: [35/384, 0, 500/1113, 125/192, -2187/6784, 11/84, 0]
b_hat: [5179/57600, 0, 7571/16695, 393/640, -92097/339200, 187/2100, 1/40]
