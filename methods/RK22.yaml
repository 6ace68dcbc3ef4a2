name: Two-stage second-order family
aliases: [rk2]
source: Kutta 1901
description: Every explicit two-stage method of order 2; alpha = 1/2 is Mid22, 2/3 is MTE22 and 1 is SSP22.
order: 2
parameters: {alpha: 1/2}
A:
  - []
  - [alpha]
b: [1 - 1/(2*alpha), 1/(2*alpha)]
