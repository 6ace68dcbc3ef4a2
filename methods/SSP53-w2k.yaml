format: 3
name: "Designed SSP, 5 stages, order 3, 2 work arrays"
source: downwind design --stages 5 --order 3 --no-downwind --work-arrays 2 --keep-start --seed 0 --starts 1
description: In the memory of SSP33, and like that it keeps uₙ, so that a step can be rejected.
order: 3
parameters:
  r: 2.18384858434508186567437527998980585
step: |
  e1 = u + h/r * f(u)
  e2 = e1 + h/r * f(e1)
  u2 = 0.6694167363558869472502882789896075 * e2 + 0.3305832636441130527497117210103925 * e1
  e3 = u2 + h/r * f(u2)
  u3 = 0.5565517663423539400023145056420247 * e3 + 0.4079802321561790046844322569661328 * u2 + 0.0354680015014670553132532373918425 * u
  e4 = u3 + h/r * f(u3)
  u4 = 0.2363482112337339770539976940543072 * e4 + 0.2009412950476686218270652907441853 * u3 + 0.5627104937185974011189370152015075 * u
  e5 = u4 + h/r * f(u4)
  u = 1 * e5
