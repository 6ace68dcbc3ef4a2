name: Backward Euler
aliases: [backward-euler, implicit-euler]
source: Euler
description: Monotone for every step size, at the price of first order.
order: 1
A:
  - [1]
b: [1]
