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
