# The geometric mean of two positive definite matrices lies halfway between them.
using Rimini

M = Manifold(:spd; n=2)
A, B = [2 1; 1 2], [1 0; 0 3]
mean = minimize(:frechet_mean, M; points=[A, B], gradient_tolerance=1e-12).point
println(round.(mean; digits=4), " ", mean ≈ exp(M, A, log(M, A, B) / 2))  # [1.3887 0.4629; 0.4629 2.3146] true
