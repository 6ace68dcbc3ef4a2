format: 1
name: "Every key: format 1"
aliases: [all, "yes"]
source: Kutta 1901
description: "Two lines,\nand \"quotes\"."
order: 2
parameters:
  alpha: 1/2
  beta: 1/(2*alpha)
A:
  - []
  - [alpha, 0]
b: [1 - beta, beta]
c: [0, 0.500000000000000000000000000000]
b_hat: [1, 0]
A_tilde:
  - []
  - [0]
b_tilde: [(sqrt(3) - 1)/2, 0]
xi: 1/8
