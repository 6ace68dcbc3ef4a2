name: Kutta's third-order method
aliases: [rk3, kutta3]
source: Kutta 1901
description: Three stages with Simpson's weights and one negative entry.
order: 3
A:
  - []
  - [1/2]
  - [-1, 2]
b: [1/6, 2/3, 1/6]
