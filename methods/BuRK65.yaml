name: Butcher's fifth-order method
aliases: [butcher5]
source: Butcher
description: Fifth order in the fewest stages possible, with Boole's weights.
order: 5
A:
  - []
  - [1/4]
  - [1/8, 1/8]
  - [0, 0, 1/2]
  - [3/16, -3/8, 3/8, 9/16]
  - [-3/7, 8/7, 6/7, -12/7, 8/7]
b: [7/90, 0, 16/45, 2/15, 16/45, 7/90]
