@testset "operations on the sphere have their closed forms" begin
    @test (size(sphere), eltype(sphere), dimension(sphere), curvature(sphere)) == ((3,), Float64, 2, (1, 1))
    @test repr(sphere) == "Manifold(\"sphere(n=3)\")"
    @test exp(sphere, e1, π / 2 * e2) ≈ e2
    @test log(sphere, e1, e2; unique=true) ≈ π / 2 * e2
    @test norm(log(sphere, e3, -e3)) ≈ π
    @test_throws DomainError log(sphere, e3, -e3; unique=true)
    @test transport(sphere, e1, e2, e2 + e3) ≈ e3 - e1
    @test distance.(sphere, [e1, e2], Ref(e2)) ≈ [π / 2, 0]
    @test inner(sphere, e1, e2 + e3, 3 * e3) ≈ 3
    @test retract(sphere, e1, e2 / 10^6) ≈ e1 + e2 / 10^6
    @test project(sphere, [2, 2, 1]) ≈ start
    @test project(sphere, e1, 1:3) ≈ [0, 2, 3]
    @test riemannian_gradient(sphere, e2, weights) ≈ [1, 0, 3]
    @test riemannian_hessian(sphere, e1, 2 * e1, e2, 4 * e2) ≈ 2 * e2
    @test rand(sphere; seed=4) == rand(sphere; seed=4) != rand(sphere)
    @test rand(sphere) in sphere && !(2 * e1 in sphere) && !([1.0] in sphere)
    @test check_manifold(sphere)["passed"] === true
end

@testset "arrays are read by their indices, whatever their layout" begin
    turn(t) = [cos(t) -sin(t) 0; sin(t) cos(t) 0; 0 0 1]
    velocity = turn(0.3) * [0 -0.1 0; 0.1 0 0; 0 0 0]
    @test exp(Manifold("rotation(n=3)"), turn(-0.3)', velocity) ≈ turn(0.4)
    stiefel = Manifold("stiefel(n=3)"; p=2)
    @test size(rand(stiefel)) == (3, 2)
    @test_throws DimensionMismatch project(stiefel, ones(2, 3))
    @test_throws ArgumentError project(sphere, im * e1)
    @test size(rand(Manifold("power(spd(n=2))"; count=3))) == (2, 2, 3)
end

@testset "a refusal names its kind and its cause" begin
    @test refused(() -> Manifold("spere(n=3)"), :spec, "sphere")
    @test thrown(() -> check_point(sphere, 2 * e1)).kind == :point
    @test startswith(sprint(showerror, RiminiError(:spec, "why")), "RiminiError (spec): why")
    @test_throws ArgumentError Manifold(:sphere; n=[3])
end

@testset "plugins load, register, log and are listed" begin
    heard = String[]
    context = Context(; threads=2, logger=message -> push!(heard, message))
    @test refused(() -> Manifold(:flat_plane; context), :spec, "flat_plane")
    plane = Manifold(:flat_plane; context=load_plugin!(context, PLUGIN))
    @test any(message -> occursin("flat_plane was created", message), heard)
    @test exp(plane, [1, 2], [3, 5]) == [4, 7]
    @test refused(() -> log(plane, [1, 2], [3, 5]), :unsupported, "log")
    @test check_plugin(PLUGIN)["plugins"] == ["flat_plane"]

    descriptor = ccall(dlsym(dlopen(PLUGIN), :rimini_plugin_v1), Ptr{Cvoid}, (Int32,), 0)
    listing = plugins(Rimini.register!(Context(), descriptor))
    @test listing["manifolds.flat_plane.help"] == "The \"flat\" plane, ℝ²."
    @test haskey(listing["algorithms"], "lbfgs") && !haskey(plugins(), "manifolds.flat_plane")
    @test_throws KeyError listing["algorithms.lbfgs.help.more"]

    failing = load_plugin!(Context(; logger=message -> throw(EOFError())), PLUGIN)
    @test_throws EOFError Manifold(:flat_plane; context=failing)
end
