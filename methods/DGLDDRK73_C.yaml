name: Toulorge–Desmet RKC73
aliases: [rkc73, toulorge-desmet73]
source: "Toulorge and Desmet 2012, by way of OrdinaryDiffEq.jl"
description: "Third order in two registers, for waves on discontinuous Galerkin where stability limits the step."
order: 3
low_storage:
  A: [0, -0.808316387498383, -1.503407858773331, -1.053064525050744, -1.463149119280508, -0.659288128108783, -1.667891931891068]
  B: [0.0119705267309784, 0.8886897793820711, 0.4578382089261419, 0.5790045253338471, 0.3160214638138484, 0.2483525368264122, 0.0677123095940884]
