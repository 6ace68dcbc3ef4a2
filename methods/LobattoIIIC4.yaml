name: Lobatto IIIC, four stages
source: Chipman 1971
description: L-stable and of sixth order, for very stiff problems.
order: 6
A:
  - [1/12, -sqrt(5)/12, sqrt(5)/12, -1/12]
  - [1/12, 1/4, 1/6 - 7*sqrt(5)/60, sqrt(5)/60]
  - [1/12, 1/6 + 7*sqrt(5)/60, 1/4, -sqrt(5)/60]
  - [1/12, 5/12, 5/12, 1/12]
b: [1/12, 5/12, 5/12, 1/12]
