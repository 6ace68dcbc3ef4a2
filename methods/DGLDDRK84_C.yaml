name: Toulorge–Desmet RKC84
aliases: [rkc84, toulorge-desmet84]
source: "Toulorge and Desmet 2012, by way of OrdinaryDiffEq.jl"
description: "Fourth order in two registers, for waves on discontinuous Galerkin where stability limits the step."
order: 4
low_storage:
  A: [0, -0.721296248227924, -0.0107733657161298, -0.516258469893097, -1.730100286632201, -5.200129304403076, 0.783705894541642, -0.544583609433219]
  B: [0.2165936736758085, 0.1773950826411583, 0.0180253861162329, 0.0847347637254149, 0.8129106974622483, 1.90341603042276, 0.1314841743399048, 0.2082583170674149]
