name: Berland–Bogey–Bailly RK46-NL
aliases: [rk46-nl, berland]
source: "Berland, Bogey and Bailly 2006, by way of OrdinaryDiffEq.jl"
description: "Fourth order in two registers, for aeroacoustics."
order: 4
low_storage:
  A: [0, -0.737101392796, -1.634740794343, -0.74473900378, -1.469897351522, -2.813971388035]
  B: [0.032918605146, 0.8232569982, 0.3815309489, 0.200092213184, 1.718581042715, 27/100]
