# Runs that the caller's loop drives: single steps, and reverse communication.

"Begin a run from `x0`, for [`step!`](@ref) or [`ask!`](@ref)."
function start!(solver::Solver, x0::AbstractArray)
    checked(C.rimini_solver_start, solver, dense(manifold(solver), x0, "x0"), manifold(solver).doubles)
    return solver
end

"Take one iteration, and write the iterate to `x`. Returns `false` once the run has ended."
function step!(solver::Solver, x::AbstractArray)
    M = manifold(solver)
    return in_place(buffer -> checked(C.rimini_solver_step, solver, buffer, M.doubles), M, x) != C.FINISHED
end

struct Iterates{P}
    solver::Solver
    x0::P
end

"An iterator that runs the solver from `x0`, and yields `(; iteration, point, cost, gradient_norm)` after each step."
iterates(solver::Solver, x0::AbstractArray=initial_point(solver.problem)) = Iterates(solver, start_from(solver, x0))

Base.IteratorSize(::Type{<:Iterates}) = Base.SizeUnknown()
Base.IteratorEltype(::Type{<:Iterates}) = Base.EltypeUnknown()

function Base.iterate(run::Iterates)
    start!(run.solver, run.x0)
    return iterate(run, (Int(run.solver[:iterations]), true))
end

function Base.iterate(run::Iterates, (previous, running))
    running || return nothing
    solver, point = run.solver, similar(run.x0)
    running = step!(solver, point)
    iteration = Int(solver[:iterations])
    running || iteration > previous || return nothing
    return (; iteration, point, cost=solver[:cost], gradient_norm=solver[:gradient_norm]), (iteration, running)
end

"""
    ReverseProblem(M; gradient=:euclidean, hessian=false, preconditioner=false)

A [`Problem`](@ref) that the caller's loop evaluates: make a [`Solver`](@ref), [`start!`](@ref) it, then [`ask!`](@ref)
and [`tell!`](@ref) in turn. `gradient` may also be `:riemannian` or `:finite_difference`.
"""
function ReverseProblem(M::ManifoldLike; gradient::Spec=:euclidean, hessian::Bool=false, preconditioner::Bool=false)
    problem = blank_problem(as_manifold(M), "reverse communication")
    options = "hessian=$(Int(hessian)), preconditioner=$(Int(preconditioner))"
    create!(problem, C.rimini_problem_create_reverse, problem.manifold, options)
    checked(C.rimini_problem_set_gradient, problem, gradient)
    return problem
end

const REQUESTS = (:done, :cost, :gradient, :hessian, :preconditioner)

"""
Write a point to `x`, and return what is wanted there: `:cost`, `:gradient` (with the cost), or the product of the
`:hessian` or `:preconditioner` with [`direction`](@ref). With `:done`, `x` is the result.
"""
function ask!(solver::Solver, x::AbstractArray)
    request, M = Ref{Int32}(0), manifold(solver)
    in_place(buffer -> checked(C.rimini_solver_ask, solver, request, buffer, M.doubles), M, x)
    return REQUESTS[request[]+1]
end

"The tangent whose product [`ask!`](@ref) wants."
function direction(solver::Solver)
    v = Array{eltype(manifold(solver))}(undef, solver.problem.dims)
    checked(C.rimini_solver_direction, solver, v, manifold(solver).doubles)
    return v
end

"""
    tell!(solver, cost, [gradient])
    tell!(solver, product)
    tell!(solver, CannotEvaluate() or StopRun())

Answer the latest [`ask!`](@ref).
"""
tell!(solver::Solver, cost::Real, gradient=nothing) = answer!(solver, C.OK, cost, gradient)
tell!(solver::Solver, product::AbstractArray) = answer!(solver, C.OK, 0.0, product)
tell!(solver::Solver, ::CannotEvaluate) = answer!(solver, C.CANNOT_EVALUATE, NaN, nothing)
tell!(solver::Solver, ::StopRun) = answer!(solver, C.STOP, NaN, nothing)

function answer!(solver::Solver, status, cost, values)
    M = manifold(solver)
    checked(C.rimini_solver_tell, solver, status, cost, dense(M, values, "The answer"), M.doubles)
    return solver
end
