name: Implicit midpoint
aliases: [gl1, implicit-midpoint]
source: Gauss–Legendre, one stage
description: The simplest symplectic method; monotone up to twice Euler's step.
order: 2
A:
  - [1/2]
b: [1]
