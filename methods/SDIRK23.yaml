name: Nørsett's SDIRK, order 3
aliases: [sdirk3]
source: Nørsett 1974
description: Two stages with one diagonal value, A-stable.
order: 3
A:
  - [sqrt(3)/6 + 1/2]
  - [-sqrt(3)/3, sqrt(3)/6 + 1/2]
b: [1/2, 1/2]
