name: Hairer–Wanner SDIRK, order 4
aliases: [sdirk4]
source: Hairer and Wanner
description: Five stages, L-stable and stiffly accurate.
order: 4
A:
  - [1/4]
  - [1/2, 1/4]
  - [17/50, -1/25, 1/4]
  - [371/1360, -137/2720, 15/544, 1/4]
  - [25/24, -49/48, 125/16, -85/12, 1/4]
b: [25/24, -49/48, 125/16, -85/12, 1/4]
