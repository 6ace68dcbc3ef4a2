format: 3
name: "Designed SSP, 5 stages, order 3, 2 work arrays"
source: downwind design --stages 5 --order 3 --no-downwind --work-arrays 2 --keep-start --seed 0 --starts 1
description: In the memory of SSP33, and like that it keeps uₙ, so that a step can be rejected.
order: 3
parameters:
  r: 2.18384858434507969167773410441157689
step: |
  e1 = u + h/r * f(u)
  e2 = e1 + h/r * f(e1)
  u2 = 0.6694166136242896077500403091630936 * e2 + 0.3305833863757103922499596908369064 * e1
  e3 = u2 + h/r * f(u2)
  u3 = 0.5565517128207907729282557745980892 * e3 + 0.4079803365127500287000790749113531 * u2 + 0.0354679506664591983716651504905577 * u
  e4 = u3 + h/r * f(u3)
  u4 = 0.2363482798017522978253562249638013 * e4 + 0.2009412123994440626974209559260789 * u3 + 0.5627105077988036394772228191101198 * u
  e5 = u4 + h/r * f(u4)
  u = 1 * e5
