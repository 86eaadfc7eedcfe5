import numpy as np

import rimini

covariances = np.array([[[2, 1], [1, 2]], [[1, 0], [0, 3]]])  # (count, n, n)
mean = rimini.minimize("spd(n=2)", "frechet_mean", points=covariances).x
print(f"mean {mean[0, 0]:.6f} {mean[0, 1]:.6f} {mean[1, 1]:.6f}")
