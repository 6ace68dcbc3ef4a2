name: Lobatto IIIA, two stages
aliases: [trapezoid, trapezoidal, crank-nicolson]
source: Ehle 1969
description: The trapezoidal rule; symmetric and A-stable.
order: 2
A:
  - [0]
  - [1/2, 1/2]
b: [1/2, 1/2]
