name: Bernardini–Pirozzoli low-dissipation method
aliases: [ork25-6, bernardini-pirozzoli]
source: "Bernardini and Pirozzoli 2009, by way of OrdinaryDiffEq.jl"
description: "Second order in two registers, tuned for little dissipation and dispersion of waves."
order: 2
low_storage:
  A: [0, -1, -1.557980, -1, -0.450310]
  B: [0.2, 0.832040, 0.6, 0.353940, 0.2]
