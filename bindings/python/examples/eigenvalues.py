import numpy as np
import scipy.sparse

import rimini

n = 50
adjacency = scipy.sparse.coo_array((np.ones(n - 1), (np.arange(n - 1), np.arange(1, n))), shape=(n, n))

grassmann = rimini.Manifold("grassmann", n=n, p=2, context=rimini.Context(threads=2))
problem = rimini.Problem(grassmann, "rayleigh", matrix=adjacency + adjacency.T, which="largest")
result = rimini.Solver(problem, "lbfgs", gradient_tolerance=1e-9, history=True).run()

print("eigenvalues", problem.result("eigenvalues", result.x).round(6))
print("cost by iteration", result.history["cost"][:3])
