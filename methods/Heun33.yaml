name: Heun's third-order method
aliases: [heun3]
source: Heun 1900
description: A sparse three-stage method with positive coefficients that is not SSP.
order: 3
A:
  - []
  - [1/3]
  - [0, 2/3]
b: [1/4, 0, 3/4]
