name: Non-SSP, three stages, order 3
source: Wang and Spiteri 2007
description: A method with negative entries for tests with WENO schemes.
order: 3
A:
  - []
  - [-4/9]
  - [7/6, -1/2]
b: [1/4, 0, 3/4]
