"""
    Solver(problem, algorithm=:auto; callback, checkpoint, checkpoint_seconds=60, options...)

An algorithm set up for a problem, for repeated solves, single steps and checks. `options` are the algorithm's own and
the stopping rules. `callback(state)` sees `iteration`, `point`, `cost` and `gradient_norm`, and returns `true` to stop.
`checkpoint` is a file to save runs to and continue them from. `solver[name]` is a figure of the latest run, or a
constant of the algorithm such as `:L`.
"""
mutable struct Solver <: Handle
    address::Ptr{Cvoid}
    problem::Problem
    spec::String
    observer::Union{Callback,Nothing}
end

Solver(problem::Problem, algorithm::Spec=:auto; keywords...) = make_solver!(listed(keywords), problem, algorithm)

function make_solver!(keywords::Keywords, problem::Problem, algorithm)
    callback, checkpoint = extract!(keywords, :callback), extract!(keywords, :checkpoint)
    checkpoint_seconds = extract!(keywords, :checkpoint_seconds, 60)
    solver = Solver(C_NULL, problem, with_options(algorithm, keywords), nothing)
    create!(solver, C.rimini_solver_create, problem, solver.spec)
    if callback !== nothing
        solver.observer = Callback(problem.manifold, problem.dims, callback)
        checked(C.rimini_solver_set_observer, solver, observer_pointer(), solver.observer)
    end
    checkpoint === nothing || checked(C.rimini_solver_set_checkpoint, solver, checkpoint, checkpoint_seconds)
    return solver
end

destroy(::Solver, address) = C.rimini_solver_destroy(address)
manifold(solver::Solver) = solver.problem.manifold

Base.show(io::IO, solver::Solver) = print(io, "Solver(", solver.problem, ", ", repr(solver.spec), ")")
Base.getindex(solver::Solver, name::Spec) = output(Float64, C.rimini_solver_get, solver, name)

"Change options for later runs, as in `configure!(solver; max_iterations=10)`."
function configure!(solver::Solver; options...)
    for (name, value) in listed(options)
        value isa Real ? checked(C.rimini_solver_set, solver, name, value) :
                         checked(C.rimini_solver_set_text, solver, name, spec_value(value))
    end
    return solver
end

"End the current run after its iteration. Safe from any thread."
request_stop(solver::Solver) = C.rimini_solver_request_stop(solver)

"The bound on `f(xₖ) - f*` that the algorithm's paper proves. The solver needs the option `diameter`."
bound(solver::Solver, k::Integer) = output(Float64, C.rimini_solver_bound, solver, k)

"""
    Result(solver, point)

How a run ended: `point`, `cost`, `gradient_norm`, `converged`, `stop_reason`, `message`, `algorithm`, `iterations`,
`cost_evaluations`, `gradient_evaluations`, `hessian_evaluations` and `seconds`. With `history=true`, `history` holds a
vector for the cost, the gradient norm, each count and the seconds, beginning with the start; else it is `nothing`.
"""
struct Result{P<:AbstractArray}
    point::P
    cost::Float64
    gradient_norm::Float64
    converged::Bool
    stop_reason::Symbol
    message::String
    algorithm::Symbol
    iterations::Int
    cost_evaluations::Int
    gradient_evaluations::Int
    hessian_evaluations::Int
    seconds::Float64
    history::Union{NamedTuple,Nothing}
end

const HISTORY = (:cost, :gradient_norm, :cost_evaluations, :gradient_evaluations, :hessian_evaluations, :seconds)

function Result(solver::Solver, point::AbstractArray)
    text(f) = GC.@preserve solver unsafe_string(f(solver))
    history = C.rimini_solver_history(solver, :cost, C_NULL, 0) <= 0 ? nothing :
              NamedTuple{HISTORY}(map(name -> series(C.rimini_solver_history, solver, name), HISTORY))
    return Result{typeof(point)}(point, solver[:cost], solver[:gradient_norm], solver[:converged] == 1,
                                 Symbol(text(C.rimini_solver_stop_reason)), text(C.rimini_solver_message),
                                 Symbol(text(C.rimini_solver_algorithm)), solver[:iterations],
                                 solver[:cost_evaluations], solver[:gradient_evaluations],
                                 solver[:hessian_evaluations], solver[:seconds], history)
end

function Base.show(io::IO, result::Result)
    print(io, "Result(cost=", result.cost, ", stop_reason=", repr(result.stop_reason), ")")
end

function Base.show(io::IO, ::MIME"text/plain", result::Result)
    println(io, result.converged ? "Converged" : "Not converged", " after ", result.iterations, " iterations of ",
            result.algorithm)
    println(io, "  ", result.message)
    println(io, "  cost           ", result.cost)
    println(io, "  gradient norm  ", round(result.gradient_norm; sigdigits=3))
    println(io, "  evaluations    ", result.cost_evaluations, " costs, ", result.gradient_evaluations, " gradients, ",
            result.hessian_evaluations, " Hessian products")
    print(io, "  point          ", summary(result.point))
end

"""
    minimize(f, M, [x0]; gradient, algorithm=:auto, keywords...)
    minimize(problem, [x0]; algorithm=:auto, keywords...)
    minimize(solver, [x0])

Minimize from `x0`, or else from [`initial_point`](@ref), and return a [`Result`](@ref). `M` is a [`Manifold`](@ref) or
its spec. The keywords are those of [`Problem`](@ref) and [`Solver`](@ref). An exception from a function of yours is
rethrown as it is.

```julia
minimize(x -> x' * A * x, "sphere(n=3)"; gradient=x -> 2A * x)
```
"""
minimize(solver::Solver, x0::AbstractArray=initial_point(solver.problem)) = minimize!(solver, start_from(solver, x0))

function minimize(problem::Problem, x0::AbstractArray=initial_point(problem); keywords...)
    return solve!(listed(keywords), problem, start_from(problem, x0))
end

function minimize(f, M::ManifoldLike, x0::Union{AbstractArray,Nothing}=nothing; keywords...)
    return make_and_solve!(listed(keywords), Ref{Any}(f), as_manifold(M), x0, false)
end

start_from(problem::Problem, x0) = copy(dense(problem.manifold, x0, "x0"))
start_from(solver::Solver, x0) = start_from(solver.problem, x0)

"Like [`minimize`](@ref), but leaves the result in `x`, or after an error the last good iterate."
function minimize!(solver::Solver, x::AbstractArray)
    in_place(buffer -> checked(C.rimini_solver_run, solver, buffer, manifold(solver).doubles), manifold(solver), x)
    return Result(solver, x)
end

minimize!(problem::Problem, x::AbstractArray; keywords...) = solve!(listed(keywords), problem, x)

function minimize!(f, M::ManifoldLike, x::AbstractArray; keywords...)
    return make_and_solve!(listed(keywords), Ref{Any}(f), as_manifold(M), x, true)
end

# The collector cannot see how much memory C holds, so what is made for one solve is freed at once.
function solve!(keywords::Keywords, problem::Problem, x)
    solver = make_solver!(keywords, problem, extract!(keywords, :algorithm, :auto))
    try
        return minimize!(solver, x)
    finally
        close(solver)
    end
end

# The cost comes in a Ref, which hides its type from inference.
function make_and_solve!(keywords::Keywords, f::Ref{Any}, M::Manifold, x, overwrite::Bool)
    x === nothing || f[] isa Spec || push!(keywords, :shape => size(x))
    problem = make_problem!(keywords, f[], M, false)
    try
        start = overwrite ? x : x === nothing ? initial_point(problem) : start_from(problem, x)
        return solve!(keywords, problem, start)
    finally
        close(problem)
    end
end
