name: Lobatto IIIC, two stages
source: Chipman 1971
description: L-stable, for very stiff problems.
order: 2
A:
  - [1/2, -1/2]
  - [1/2, 1/2]
b: [1/2, 1/2]
