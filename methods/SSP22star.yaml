format: 4
name: Two stages, best for downwinding
aliases: [SSP22*]
source: Gottlieb and Ruuth 2006
description: The two-stage second-order method with the largest perturbed radius.
order: 2
A:
  - []
  - [(sqrt(7) - 1)/2]
b: [1 - 1/(sqrt(7) - 1), 1/(sqrt(7) - 1)]
estimate:
  b_error: [-0.4160550094902582, 0.4160550094902582]
  controller: [0.881, -0.6, 0.139]
