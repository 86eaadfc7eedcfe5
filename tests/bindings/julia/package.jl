@testset "every function of rimini.h is bound with its types" begin
    header = read(joinpath(PACKAGE, "..", "..", "api", "rimini", "rimini.h"), String)
    binding = read(joinpath(PACKAGE, "src", "c_api.jl"), String)
    scalars = Dict("int32_t" => "Int32", "int64_t" => "Int64", "double" => "Float64", "void" => "Cvoid",
                   "const char*" => "Cstring")
    from_c(type) = get(scalars, type, "pointer")
    from_julia(type) = type in values(scalars) ? type : "pointer"
    declared, bound = Dict(), Dict()
    for m in eachmatch(r"\nRIMINI_API (.*) (\w+)\(([^)]*)\)", header)
        types = [from_c(p[1]) for p in eachmatch(r"(\w[\w *]*) \w+(,|$)", m[3])]
        declared[m[2]] = push!(types, from_c(m[1]))
    end
    for m in eachmatch(r"@bind (\w+)(\([^)]*\)::\w+)", binding)
        bound[m[1]] = [from_julia(p[1]) for p in eachmatch(r"::(\w+)", m[2])]
    end
    @test length(declared) == count("\nRIMINI_API ", header) > 0
    @test declared == bound
    @test Set(String.(keys(Rimini.C.FUNCTIONS))) == Set(keys(declared))
    @test occursin("version = \"$(Rimini.version())\"", read(joinpath(PACKAGE, "Project.toml"), String))
end

@testset "no @cfunction makes a closure" begin
    source = join(read(file, String) for file in readdir(joinpath(PACKAGE, "src"); join=true))
    @test count(r"@cfunction\(\w", source) == count("@cfunction(", source) > 0
end

@testset "$example prints what its comment says" for example in readdir(joinpath(PACKAGE, "examples"))
    path = joinpath(PACKAGE, "examples", example)
    printed = mktemp() do file, io
        redirect_stdout(() -> Base.include(Module(), path), io)
        flush(io)
        read(file, String)
    end
    @test endswith(read(path, String), "# $printed") && !isempty(printed)
end

@testset "the library is found in an install and on the system's path" begin
    library = Rimini.library_path()
    function found_from(prefix, variables...)
        source = joinpath(prefix, "share", "rimini", "julia", "src", "library.jl")
        script = "include($(repr(source))); print(library_path())"
        command = `$(Base.julia_cmd()) --startup-file=no --compile=min -e $script`
        return withenv(() -> read(command, String), "RIMINI_LIBRARY" => nothing, variables...)
    end
    mktempdir() do prefix
        cp(PACKAGE, joinpath(mkpath(joinpath(prefix, "share", "rimini")), "julia"))
        search = join(filter(!isempty, [dirname(library), get(ENV, "LD_LIBRARY_PATH", "")]), ":")
        @test realpath(found_from(prefix, "LD_LIBRARY_PATH" => search)) == realpath(library)
        installed = cp(library, joinpath(mkpath(joinpath(prefix, "lib")), "librimini.so"); follow_symlinks=true)
        @test realpath(found_from(prefix, "LD_LIBRARY_PATH" => search)) == realpath(installed)
    end
end

@testset "finalizers free handles in any order, and a solver keeps its functions alive" begin
    function make_solver()
        context = Context()
        M = Manifold("sphere(n=3)"; context)
        shift = Ref(5.0)
        problem = Problem(x -> quadratic(x) + shift[], M; gradient=slope)
        solver = Solver(problem)
        foreach(finalize, (context, problem, M))
        @test !any(isopen, (context, problem, M))
        @test_throws ArgumentError rand(M)
        return solver
    end
    solver = make_solver()
    GC.gc()
    @test minimize(deepcopy(solver), start).cost ≈ 6
    close(solver)
    close(solver)
    @test_throws ArgumentError minimize(solver, start)
end
