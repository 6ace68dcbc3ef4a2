name: Deferred correction, order 4
source: deferred correction, forward Euler on 4 equispaced nodes
description: The example on which the paper's splitting stops short of the optimum.
order: 4
A:
  - []
  - [1/3]
  - [1/3, 1/3]
  - [1/3, 1/3, 1/3]
  - [1/8, 19/72, -5/72, 1/72]
  - [1/9, 4/9, 1/9, 0, 0]
  - [1/8, 3/8, 3/8, 1/8, 0, 0]
  - [1/8, 0, 0, 0, 19/72, -5/72, 1/72]
  - [1/9, 0, 0, 0, 4/9, 1/9, 0, 0]
  - [1/8, 0, 0, 0, 3/8, 3/8, 1/8, 0, 0]
b: [1/8, 0, 0, 0, 0, 0, 0, 3/8, 3/8, 1/8]
