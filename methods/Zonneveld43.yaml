name: Zonneveld 4(3)
aliases: [zonneveld]
source: Zonneveld
description: The classical method with a stage at 3/4 for an error estimate.
order: 4
A:
  - []
  - [1/2]
  - [0, 1/2]
  - [0, 0, 1]
  - [5/32, 7/32, 13/32, -1/32]
b: [1/6, 1/3, 1/3, 1/6, 0]
b_hat: [-1/2, 7/3, 7/3, 13/6, -16/3]
