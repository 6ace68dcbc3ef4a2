name: Ralston's second-order method
aliases: [ralston, ralston2]
source: Ralston 1962
description: The two-stage method with the least truncation error.
order: 2
A:
  - []
  - [2/3]
b: [1/4, 3/4]
