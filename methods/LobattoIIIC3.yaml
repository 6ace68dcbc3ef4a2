name: Lobatto IIIC, three stages
source: Chipman 1971
description: L-stable and of fourth order, for very stiff problems.
order: 4
A:
  - [1/6, -1/3, 1/6]
  - [1/6, 5/12, -1/12]
  - [1/6, 2/3, 1/6]
b: [1/6, 2/3, 1/6]
