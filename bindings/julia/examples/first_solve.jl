# The smallest eigenvalue of a matrix, as the minimum of x'Ax on the sphere.
using Rimini

A = [2 1 0; 1 2 1; 0 1 2]
result = minimize(x -> x' * A * x, "sphere(n=3)"; gradient=x -> 2A * x)
println(round(result.cost; digits=6), " ", result.converged)  # 0.585786 true
