name: Optimal SSP, five stages, order 4
aliases: [ssprk54]
source: Spiteri and Ruuth 2002
description: The smallest fourth-order SSP method; perturbing still improves it.
order: 4
shu_osher:
  alpha:
    - []
    - [1]
    - [0.444370493651235, 0.555629506348765]
    - [0.620101851488403, 0, 0.379898148511597]
    - [0.178079954393132, 0, 0, 0.821920045606868]
    - [0, 0, 0.517231671970585, 0.096059710526147, 0.386708617503269]
  beta:
    - []
    - [0.391752226571890]
    - [0, 0.368410593050371]
    - [0, 0, 0.251891774271694]
    - [0, 0, 0, 0.544974750228521]
    - [0, 0, 0, 0.063692468666290, 0.226007483236906]
