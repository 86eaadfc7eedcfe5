import numpy as np

import rimini

target = np.array([[2, -2, 6], [2, 4, -3], [-1, 4, 6]])
solver = rimini.Solver(rimini.Problem.reverse("rotation(n=3)"))
solver.start(np.eye(3))
while request := solver.ask():
    residual = request.x - target
    solver.tell(np.sum(residual**2) / 2, residual)
print(f"cost {solver.result().cost:.6f}")
