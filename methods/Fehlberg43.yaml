name: Fehlberg 3(4)
aliases: [rkf34]
source: Fehlberg 1969
description: A low-order pair for step-size control; b holds the fourth-order weights.
order: 4
A:
  - []
  - [1/4]
  - [4/81, 32/81]
  - [57/98, -432/343, 1053/686]
  - [1/6, 0, 27/52, 49/156]
b: [43/288, 0, 243/416, 343/1872, 1/12]
b_hat: [1/6, 0, 27/52, 49/156, 0]
