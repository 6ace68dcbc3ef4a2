name: Bogacki–Shampine 3(2)
aliases: [ode23, rk23, bs32]
source: Bogacki and Shampine 1989
description: A cheap pair for loose tolerances.
order: 3
A:
  - []
  - [1/2]
  - [0, 3/4]
  - [2/9, 1/3, 4/9]
b: [2/9, 1/3, 4/9, 0]
b_hat: [7/24, 1/4, 1/3, 1/8]
