name: Williamson's low-storage method
aliases: [williamson, lsrk33]
source: Williamson 1980
description: Third order in two registers.
order: 3
low_storage:
  A: [0, -5/9, -153/128]
  B: [1/3, 15/16, 8/15]
