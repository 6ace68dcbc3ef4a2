# A step with a downwind stage.
format: 3
name: Two stages with the downwind operator
parameters:
  r: 2/5
step: |
  e1 = u + h/r * f(u)  # an Euler step
  u1 = 0.2 * e1 + 0.8 * u
  e2 = u1 - h/r * f_tilde(u1)
  u = 0.48 * e1 + 0.1 * e2 + 0.42 * u
