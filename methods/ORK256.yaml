name: Bernardini–Pirozzoli low-dissipation method
aliases: [ork25-6, bernardini-pirozzoli]
source: "Bernardini and Pirozzoli 2009, by way of OrdinaryDiffEq.jl"
description: "Second order in two registers, tuned for little dissipation and dispersion of waves."
order: 2
low_storage:
  A: [0, -1, -77899/50000, -1, -45031/100000]
  B: [1/5, 20801/25000, 3/5, 17697/50000, 1/5]
