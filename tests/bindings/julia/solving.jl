nearest(A, M, x0) = minimize(X -> sum(abs2, X - A) / 2, M, x0; gradient=X -> X - A, gradient_tolerance=1e-10)

@testset "the shared problems match C" begin
    results = Dict(
        "sphere" => minimize(quadratic, sphere, start; gradient=slope, gradient_tolerance=1e-10),
        "stiefel" => nearest([3 -1; 6 8; 0 5], "stiefel(n=3, p=2)", [1 0; 0 1; 0 0]),
        "rotation" => nearest([2 -2 6; 2 4 -3; -1 4 6], "rotation(n=3)", [1 0 0; 0 1 0; 0 0 1]),
        "spd_mean" => minimize(:frechet_mean, "spd(n=2)", [1 0; 0 1]; points=[[2 1; 1 2], [1 0; 0 3]],
                               gradient_tolerance=1e-10))
    for line in eachline(ENV["RIMINI_C_RESULTS"])
        name, numbers = split(line)[1], parse.(Float64, split(line)[2:end])
        result = pop!(results, name)
        found = [size(result.point, 1); size(result.point, 2); result.cost; vec(result.point)]
        @test result.converged && maximum(abs, found - numbers) <= 1e-9
    end
    @test isempty(results)
end

@testset "complex points" begin
    U = [0.6 0.8; 0.8im -0.6im]
    @test nearest(2U, "unitary(n=2)", [1 0; 0 1]).point ≈ U
    @test_throws ArgumentError minimize!(sum, "unitary(n=2)", [1.0 0; 0 1])
end

@testset "minimize keeps its start, and minimize! writes through a view" begin
    x0 = copy(start)
    result = minimize(quadratic, sphere, x0; gradient=slope)
    @test x0 == start && result.history === nothing && result.algorithm == :lbfgs
    @test occursin(r"^Converged after \d+ iterations of lbfgs\n.*cost +1"s, sprint(show, MIME("text/plain"), result))
    @test occursin("stop_reason=:gradient_tolerance", repr(result))
    rows = [start'; 7 7 7]
    minimize!(quadratic, sphere, view(rows, 1, :); gradient=slope)
    @test rows == [result.point'; 7 7 7]
    @test_throws ArgumentError minimize!(quadratic, sphere, [1, 0, 0])
end

@testset "every way to give derivatives" begin
    reference = minimize(quadratic, sphere, start; gradient=slope).point
    both = CostAndGradient((G, x) -> (G === nothing || (G .= slope(x)); quadratic(x)))
    @test minimize(both, sphere, start).point == reference
    @test minimize(quadratic, sphere, start; gradient=(G, x) -> G .= slope(x), inplace=true).point == reference
    tangent(x) = slope(x) - 2quadratic(x) * x
    @test minimize(quadratic, sphere, start; gradient=tangent, riemannian=true).point ≈ reference
    @test minimize(quadratic, sphere, start; relative_tolerance=1e-6).cost ≈ 1
    calls = Ref(0)
    preconditioner(x, v) = (calls[] += 1; v)
    result = minimize(quadratic, sphere, start; gradient=slope, hessian=bend, preconditioner)
    @test result.algorithm == :trust_regions && result.hessian_evaluations > 0 && calls[] > 0 && result.cost ≈ 1
end

@testset "a penalty shrinks" begin
    a = [3, -3, 0.5]
    result = minimize(x -> sum(abs2, x - a) / 2, "euclidean(n=3)"; gradient=x -> x - a, penalty=x -> sum(abs, x),
                      proximal=(x, t) -> sign.(x) .* max.(abs.(x) .- t, 0))
    @test result.point ≈ [2, -2, 0] atol = 1e-6
end

const problem = Problem(quadratic, sphere; gradient=slope, hessian=bend)

@testset "callback, history and iterator see one run" begin
    states = []
    result = minimize(problem, start; history=true, callback=state -> push!(states, state))
    @test [state.cost for state in states] == result.history.cost
    @test states[1].point ≈ start && states[end].point == result.point && states[end].iteration == result.iterations
    @test collect(iterates(Solver(problem), start)) == states[2:end]
    @test minimize(problem, start; callback=state -> state.iteration == 2).iterations == 2
    solver = Ref{Solver}()
    solver[] = Solver(problem; callback=state -> request_stop(solver[]))
    @test minimize(solver[], start).stop_reason == :stopped_by_user
end

@testset "exceptions come back intact" begin
    exception, calls = ErrorException("mine"), Ref(0)
    fail(arguments...) = throw(exception)
    x = copy(start)
    tiring(y) = (calls[] += 1) > 3 ? fail() : quadratic(y)
    @test thrown(() -> minimize!(tiring, sphere, x; gradient=slope)) === exception
    @test norm(x) ≈ 1 && quadratic(x) < quadratic(start)
    @test thrown(() -> minimize(quadratic, sphere, start; gradient=slope, hessian=fail)) === exception
    @test any(frame -> occursin("fail", string(frame.func)), Rimini.callback_stacktrace())
    @test thrown(() -> minimize(problem, start; callback=fail)) === exception
    @test thrown(() -> minimize(x -> minimize(fail, sphere).cost, sphere)) === exception
    @test thrown(() -> check_gradient(Problem(fail, sphere; gradient=slope))) === exception
    @test_throws DimensionMismatch minimize(quadratic, sphere; gradient=x -> [1.0])
    @test_throws ArgumentError minimize(identity, sphere)
    @test refused(() -> minimize(quadratic, sphere; gradient=(G, x) -> nothing, inplace=true), :callback, "gradient")
    @test refused(() -> minimize(problem; max_iteration=3), :spec, "max_iterations")
    @test minimize(problem, start).converged
end

@testset "a cost may refuse a point or stop the run" begin
    refusals = Ref(0)
    barrier(x) = x[1] > 0 ? 100x[1] - log(x[1]) : (refusals[] += 1; throw(CannotEvaluate()))
    @test minimize(barrier, "euclidean(n=1)", [0.5]; gradient=x -> 100 .- 1 ./ x).point ≈ [0.01] rtol = 1e-6
    @test refusals[] > 0
    impatient(x) = quadratic(x) < 1.1 ? throw(StopRun()) : quadratic(x)
    @test minimize(impatient, sphere, start; gradient=slope).stop_reason == :stopped_by_user
end

@testset "Ctrl-C in a cost is an InterruptException" begin
    Base.exit_on_sigint(false)
    function interrupted(x)
        ccall(:kill, Cint, (Cint, Cint), getpid(), 2)
        sleep(20)
        return 0.0
    end
    @test_throws InterruptException minimize(interrupted, sphere)
    Base.exit_on_sigint(true)
end

@testset "threads share a problem, and each gets its own exception" begin
    outcomes = Vector{Any}(undef, 8)
    Threads.@threads for i in 1:8
        outcomes[i] = isodd(i) ? minimize(problem, start).point : thrown(() -> minimize(x -> throw(i), sphere))
    end
    @test all(==(minimize(problem, start).point), outcomes[1:2:end]) && outcomes[2:2:end] == 2:2:8
end

@testset "reverse communication repeats the run bit for bit" begin
    solver = start!(Solver(ReverseProblem(sphere; hessian=true), :trust_regions), start)
    x = zeros(3)
    while (request = ask!(solver, x)) != :done
        request == :hessian ? tell!(solver, bend(x, direction(solver))) :
        request == :cost ? tell!(solver, quadratic(x)) : tell!(solver, quadratic(x), slope(x))
    end
    @test x == minimize(problem, start).point && Rimini.Result(solver, x).converged
    ask!(start!(solver, start), x)
    tell!(solver, quadratic(x), slope(x))
    ask!(solver, x)
    @test ask!(tell!(solver, StopRun()), x) == :done && Rimini.Result(solver, x).stop_reason == :stopped_by_user
    @test ask!(start!(solver, start), x) == :gradient
    close(solver)  # in mid-run
end

@testset "a checkpoint continues a run" begin
    mktempdir() do folder
        solver = Solver(problem, :rgd; L=10, max_iterations=5, checkpoint=joinpath(folder, "run"))
        minimize(solver, start)
        continued = minimize(configure!(solver; max_iterations=8, monitor=:estimate), e3)
        @test continued.point ≈ minimize(problem, start; algorithm="rgd(L=10)", max_iterations=8).point
        @test solver[:L] == 10
    end
end
