format: 2
name: Wray's low-storage method
aliases: [wray, rkw3, spalart-moser-rogers]
source: Wray 1990
description: Third order in two registers, common in simulations of turbulence.
order: 3
low_storage_2r:
  A: [8/15, 5/12]
  B: [1/4, 0, 3/4]
