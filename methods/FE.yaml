name: Forward Euler
aliases: [euler, forward-euler]
source: Euler
description: The step that every SSP method is built from, and the unit of its radius.
order: 1
A:
  - []
b: [1]
