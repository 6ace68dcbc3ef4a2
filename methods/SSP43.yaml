format: 4
name: Optimal SSP, four stages, order 3
aliases: [ssprk43]
source: Kraaijevanger 1991
description: Twice the step of SSP33 for one more stage.
order: 3
A:
  - []
  - [1/2]
  - [1/2, 1/2]
  - [1/6, 1/6, 1/6]
b: [1/6, 1/6, 1/6, 1/2]
estimate:
  b_error: [0.12909944487358058, 0.12909944487358055, 0.1290994448735806, -0.38729833462074165]
  controller: [0.527, -0.468, 0.041]
