@testset "dense and sparse matrices give one answer" begin
    A = [2 1 0; 1 2 0; 0 0 5]
    for matrix in Any[A, sparse(A), Symmetric(triu(sparse(A)))]
        rayleigh = Problem(:rayleigh, "grassmann(n=3, p=2)"; matrix, which=:smallest)
        @test derived(rayleigh, :eigenvalues, minimize(rayleigh).point) ≈ [1 3]'
    end
end

@testset "points are a list or the last axis" begin
    for points in Any[[e1, e2], [e1 e2]]
        mean = Problem(:frechet_mean, sphere; points, weights=[2, 1])
        @test mean(e1) ≈ π^2 / 24 && evaluate(mean, e1).gradient ≈ -π / 6 * e2
        @test minimize(mean).point ≈ [cos(π / 6), sin(π / 6), 0] atol = 1e-7
    end
    H = [2 im; -im 2]
    @test minimize(:frechet_mean, "hpd(n=2)"; points=[H, [1 0; 0 1]]).point^2 ≈ H
    @test_throws DimensionMismatch Problem(:frechet_mean, sphere; points=[e1, [1.0]])
    @test_throws DimensionMismatch Problem(:extrinsic_mean, "stiefel(n=3, p=2)"; points=[ones(2, 3)])
end

@testset "a shard sums through the caller's function" begin
    rounds = Ref(0)
    alone = (rank=0, ranks=1, sum! = values -> rounds[] += 1)
    @test minimize(:frechet_mean, sphere; points=[e1, e2], collectives=alone).point ≈ (e1 + e2) / √2
    @test rounds[] > 0
    broken = (rank=0, ranks=2, sum! = values -> throw(EOFError()))
    @test_throws EOFError minimize(:frechet_mean, sphere; points=[e1, e2], collectives=broken)
    @test_throws RiminiError Problem(:frechet_mean, sphere; communicator=0)  # MPI is not running
end

@testset "derivative checks tell right from wrong" begin
    wrong = Problem(quadratic, sphere; gradient=x -> 2slope(x), hessian=bend)
    @test check_gradient(problem)["passed"] && check_hessian(problem, start)["passed"]
    @test !check_gradient(wrong, start)["passed"] && !check_hessian(wrong)["passed"]
end

@testset "flows follow their closed forms" begin
    flat = Problem(quadratic, "euclidean(n=3)"; gradient=slope)
    decay(t) = start .* exp.(-2t * weights)
    @test integrate(flat, :gradient_flow, start, 0:0.5:1) ≈ decay.(0:0.5:1)
    @test integrate(flat, :gradient_flow, start, [1]; velocities=true).velocities[1] ≈ -slope(decay(1))
    solver = Solver(flat, :rnag_c; L=6, diameter=2)
    report = check_flow(solver, start)
    @test report["consistent"] && startswith(report["flow"], "nesterov_flow") && abs(report["order"] - 1) < 0.2
    @test check_flow(solver, start; minimizer=zeros(3))["lyapunov.decreased"]
    @test bound(solver, 1000) / bound(solver, 2000) ≈ 4 atol = 0.05
end
