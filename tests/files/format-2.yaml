format: 2
name: Heun in three registers
order: 2
embedded_order: 1
low_storage_3s:
  gamma1: [0, cos(pi/3)]
  gamma2: [1, 1/4]
  gamma3: [0, 1/4]
  delta: [1, 0]
  beta: [1, 1/2]
b_error: [-1/2, 1/2]
