"""
Minimization on Riemannian manifolds. Begin with [`minimize`](@ref).
"""
module Rimini

using SparseArrays: findnz, issparse, sparse

export minimize, minimize!, CostAndGradient, CannotEvaluate, StopRun, RiminiError
export Context, load_plugin!, plugins, check_plugin
export Manifold, dimension, curvature, project, inner, retract, distance, transport, check_point, check_manifold
export riemannian_gradient, riemannian_hessian
export Problem, set_data!, initial_point, evaluate, derived, check_gradient, check_hessian
export Solver, configure!, iterates, request_stop, bound, integrate, check_flow
export ReverseProblem, start!, step!, ask!, direction, tell!

# The arithmetic is in C and in the user's functions, so compiling this package for each type would only cost time.
@nospecialize

include("library.jl")
include("calls.jl")
include("specs.jl")
include("reports.jl")
include("contexts.jl")
include("manifolds.jl")
include("callbacks.jl")
include("problems.jl")
include("solvers.jl")
include("stepping.jl")
include("checks.jl")

end
