name: TR-BDF2
aliases: [trbdf2]
source: Bank et al. 1985
description: A trapezoidal step and a BDF2 step; L-stable, used in circuit simulation.
order: 2
A:
  - [0]
  - [1 - sqrt(2)/2, 1 - sqrt(2)/2]
  - [sqrt(2)/4, sqrt(2)/4, 1 - sqrt(2)/2]
b: [sqrt(2)/4, sqrt(2)/4, 1 - sqrt(2)/2]
