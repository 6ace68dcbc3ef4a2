name: Radau IIA, three stages
aliases: [radau5, radau]
source: Ehle 1969
description: The standard choice for stiff and differential-algebraic problems.
order: 5
A:
  - [11/45 - 7*sqrt(6)/360, 37/225 - 169*sqrt(6)/1800, -2/225 + sqrt(6)/75]
  - [37/225 + 169*sqrt(6)/1800, 7*sqrt(6)/360 + 11/45, -sqrt(6)/75 - 2/225]
  - [4/9 - sqrt(6)/36, sqrt(6)/36 + 4/9, 1/9]
b: [4/9 - sqrt(6)/36, sqrt(6)/36 + 4/9, 1/9]
