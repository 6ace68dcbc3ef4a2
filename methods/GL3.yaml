name: Gauss–Legendre, three stages
aliases: [gauss6]
source: Butcher 1964
description: Symplectic and A-stable, of the highest order for three stages.
order: 6
A:
  - [5/36, 2/9 - sqrt(15)/15, 5/36 - sqrt(15)/30]
  - [5/36 + sqrt(15)/24, 2/9, 5/36 - sqrt(15)/24]
  - [sqrt(15)/30 + 5/36, 2/9 + sqrt(15)/15, 5/36]
b: [5/18, 4/9, 5/18]
