format: 4
name: Heun with an error estimate
order: 2
A:
  - []
  - [1]
b: [1/2, 1/2]
estimate:
  b_error: [-0.5, 0.5]
  controller: [0.6, -0.2, 0]
