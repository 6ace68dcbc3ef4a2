name: Toulorge–Desmet RKC73
aliases: [rkc73, toulorge-desmet73]
source: "Toulorge and Desmet 2012, by way of OrdinaryDiffEq.jl"
description: "Third order in two registers, for waves on discontinuous Galerkin where stability limits the step."
order: 3
low_storage:
  A: [0, -0.808316387498383, -1.503407858773331, -1.053064525050744, -1.463149119280508, -0.659288128108783, -1.667891931891068]
  B: [1.19705267309784e-2, 8.886897793820711e-1, 4.578382089261419e-1, 5.790045253338471e-1, 3.160214638138484e-1, 2.483525368264122e-1, 6.77123095940884e-2]
