name: Non-SSP, three stages, order 2
source: Wang and Spiteri 2007
description: A counterpart to the SSP methods for tests with WENO schemes.
order: 2
A:
  - []
  - [1/3]
  - [0, 1]
b: [1/2, 0, 1/2]
