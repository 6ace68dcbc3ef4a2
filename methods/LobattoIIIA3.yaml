name: Lobatto IIIA, three stages
aliases: [hermite-simpson]
source: Ehle 1969
description: Collocation at Simpson's nodes, common in boundary-value solvers.
order: 4
A:
  - [0, 0, 0]
  - [5/24, 1/3, -1/24]
  - [1/6, 2/3, 1/6]
b: [1/6, 2/3, 1/6]
