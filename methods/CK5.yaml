name: Cash–Karp 5(4)
aliases: [cash-karp, rkck]
source: Cash and Karp 1990
description: A pair for problems whose solutions change abruptly.
order: 5
A:
  - []
  - [1/5]
  - [3/40, 9/40]
  - [3/10, -9/10, 6/5]
  - [-11/54, 5/2, -70/27, 35/27]
  - [1631/55296, 175/512, 575/13824, 44275/110592, 253/4096]
b: [37/378, 0, 250/621, 125/594, 0, 512/1771]
b_hat: [2825/27648, 0, 18575/48384, 13525/55296, 277/14336, 1/4]
