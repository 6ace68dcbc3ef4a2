name: Merson 4(3)
aliases: [merson, kutta-merson]
source: Merson 1957
description: One of the first methods with a built-in error estimate.
order: 4
A:
  - []
  - [1/3]
  - [1/6, 1/6]
  - [1/8, 0, 3/8]
  - [1/2, 0, -3/2, 2]
b: [1/6, 0, 0, 2/3, 1/6]
b_hat: [1/10, 0, 3/10, 2/5, 1/5]
