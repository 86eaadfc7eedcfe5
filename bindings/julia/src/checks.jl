# Flows, and the checks that return a Report.

"""
    integrate(problem, flow, x0, times; velocities=false, options...)

The points of a flow from `x0` at rest, one per time; with `velocities=true`, `(; points, velocities)`.
"""
function integrate(problem::Problem, flow::Spec, x0::AbstractArray, times::AbstractVector{<:Real};
                   velocities::Bool=false, options...)
    start = dense(problem.manifold, x0, "x0")
    inputs = (problem, with_options(flow, listed(options)), start, length(times), collect(Float64, times))
    outputs = [similar(start, length(start), length(times)) for _ in 1:(velocities ? 2 : 1)]
    checked(velocities ? C.rimini_flow_velocities : C.rimini_flow_integrate, inputs..., outputs...)
    lists = [[reshape(matrix[:, i], size(start)) for i in axes(matrix, 2)] for matrix in outputs]
    return velocities ? (points=lists[1], velocities=lists[2]) : lists[1]
end

"Compare the solver's algorithm with its flow from `x0`. The report has `flow`, `order` and `consistent`."
function check_flow(solver::Solver, x0::AbstractArray=initial_point(solver.problem); minimizer=nothing, options...)
    M, list = manifold(solver), option_list(listed(options))
    minimizer === nothing && return read_report(C.rimini_flow_check, solver, list, dense(M, x0, "x0"))
    return read_report(C.rimini_flow_check_at, solver, list, dense(M, x0, "x0"), dense(M, minimizer, "minimizer"))
end

"A Taylor test of the gradient at `x`, or at a random point. The report has `passed` and `slope`."
function check_gradient(problem::Problem, x=nothing; options...)
    list = option_list(listed(options))
    return read_report(C.rimini_problem_check_gradient, problem, list, dense(problem.manifold, x, "x"))
end

"The same as [`check_gradient`](@ref) for the Hessian."
function check_hessian(problem::Problem, x=nothing; options...)
    list = option_list(listed(options))
    return read_report(C.rimini_problem_check_hessian, problem, list, dense(problem.manifold, x, "x"))
end

"The conformance suite. The report has `passed`, and each verdict under `identities`."
function check_manifold(M::ManifoldLike; options...)
    return read_report(C.rimini_manifold_check, as_manifold(M), option_list(listed(options)))
end

"""
    check_plugin([context], path)

Load a plugin file, into a new context unless one is given, and check each manifold in it.
"""
check_plugin(context::Context, path::AbstractString) = read_report(C.rimini_context_check_plugin, context, path)
check_plugin(path::AbstractString) = check_plugin(Context(), path)
