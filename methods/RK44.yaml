name: Classical Runge–Kutta
aliases: [rk4, classical]
source: Kutta 1901
description: The textbook fourth-order method; it is monotone only when perturbed.
order: 4
A:
  - []
  - [1/2]
  - [0, 1/2]
  - [0, 0, 1]
b: [1/6, 1/3, 1/3, 1/6]
