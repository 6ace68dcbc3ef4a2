name: Radau IIA, two stages
aliases: [radau3]
source: Ehle 1969
description: L-stable and stiffly accurate, for stiff problems at low cost.
order: 3
A:
  - [5/12, -1/12]
  - [3/4, 1/4]
b: [3/4, 1/4]
