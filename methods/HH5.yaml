name: Higham–Hall 5(4)
aliases: [higham-hall]
source: Higham and Hall 1990
description: A pair whose step-size control stays smooth at the stability limit.
order: 5
A:
  - []
  - [2/9]
  - [1/12, 1/4]
  - [1/8, 0, 3/8]
  - [91/500, -27/100, 78/125, 8/125]
  - [-11/20, 27/20, 12/5, -36/5, 5]
  - [1/12, 0, 27/32, -4/3, 125/96, 5/48]
b: [1/12, 0, 27/32, -4/3, 125/96, 5/48, 0]
b_hat: [2/15, 0, 27/80, -2/15, 25/48, 1/24, 1/10]
