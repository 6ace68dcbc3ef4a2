name: Gauss–Legendre, two stages
aliases: [gauss4]
source: Butcher 1964
description: Symplectic and A-stable, of the highest order for two stages.
order: 4
A:
  - [1/4, 1/4 - sqrt(3)/6]
  - [1/4 + sqrt(3)/6, 1/4]
b: [1/2, 1/2]
