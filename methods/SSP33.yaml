format: 4
name: Optimal SSP, three stages
aliases: [ssprk33, ssprk3, tvdrk3, shu-osher]
source: Shu and Osher 1988
description: The usual time stepper for WENO and discontinuous Galerkin codes.
order: 3
A:
  - []
  - [1]
  - [1/4, 1/4]
b: [1/6, 1/6, 2/3]
estimate:
  b_error: [0.25819888974716115, 0.2581988897471612, -0.5163977794943223]
  controller: [0.795, -0.728, 0.061]
