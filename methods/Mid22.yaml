name: Explicit midpoint
aliases: [midpoint]
source: Runge 1895
description: The simplest method that is not SSP until it is perturbed.
order: 2
A:
  - []
  - [1/2]
b: [0, 1]
