name: Kutta's 3/8 rule
aliases: [three-eighths]
source: Kutta 1901
description: A fourth-order method with a slightly smaller error than the classical one.
order: 4
A:
  - []
  - [1/3]
  - [-1/3, 1]
  - [1, -1, 1]
b: [1/8, 3/8, 3/8, 1/8]
