import numpy as np

import rimini

# The least value of x'Ax on the unit sphere is the smallest eigenvalue of A.
a = np.array([[2, 1, 0], [1, 2, 1], [0, 1, 2]])
result = rimini.minimize("sphere(n=3)", lambda x: x @ a @ x, gradient=lambda x: 2 * a @ x)
print(f"eigenvalue {result.cost:.6f} after {result.stop_reason}")
