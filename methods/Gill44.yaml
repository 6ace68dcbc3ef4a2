name: Gill's method
aliases: [gill]
source: Gill 1951
description: A fourth-order method that saves one register.
order: 4
A:
  - []
  - [1/2]
  - [(sqrt(2) - 1)/2, 1 - sqrt(2)/2]
  - [0, -sqrt(2)/2, 1 + sqrt(2)/2]
b: [1/6, (2 - sqrt(2))/6, (2 + sqrt(2))/6, 1/6]
