"""
    Problem(f, M; gradient, hessian, preconditioner, penalty, proximal, riemannian=false, inplace=false, shape=size(M))

The cost `f(x)` on a manifold. `gradient(x)` and `hessian(x, v)` are Euclidean unless `riemannian` is set; without a
gradient, finite differences serve. `preconditioner(x, v)` approximates the inverse Hessian. `penalty(x)` adds a term
that is not smooth, with its `proximal(x, step)`. With `inplace`, those that return arrays instead write to an added
first argument. `f` may be a [`CostAndGradient`](@ref). The functions see arrays of size `shape`.

    Problem(spec, M; data_and_options...)

A built-in problem, as in `Problem(:frechet_mean, M; points)`. Arrays are its data, and other keywords its options.

Both forms take `communicator`, the Fortran handle of an MPI communicator, or `collectives=(; rank, ranks, sum!)`, to
make the problem one shard of a sum.
"""
mutable struct Problem <: Handle
    address::Ptr{Cvoid}
    manifold::Manifold
    description::String
    dims::Dims
    callbacks::Vector{Callback}  # kept from the garbage collector while C points to them
end

function blank_problem(M::Manifold, description, dims::Dims=size(M))
    require_shape(dims, size(M), "x")
    return Problem(C_NULL, M, description, dims, Callback[])
end

function link!(problem::Problem, functions...)
    return last(push!(problem.callbacks, Callback(problem.manifold, problem.dims, functions...)))
end

function Problem(f, M::ManifoldLike; keywords...)
    rest = listed(keywords)
    problem = make_problem!(rest, f, as_manifold(M), true)
    isempty(rest) || throw(ArgumentError("A Problem has no keyword $(rest[1].first)."))
    return problem
end

# Removes from `keywords` what it uses. A built-in problem takes those that are not data too, if `all` are its own.
function make_problem!(keywords::Keywords, f, M::Manifold, all::Bool)
    inplace = extract!(keywords, :inplace, false)::Bool
    penalty, proximal = extract!(keywords, :penalty), extract!(keywords, :proximal)
    communicator, collectives = extract!(keywords, :communicator), extract!(keywords, :collectives)
    data = Keywords()
    if f isa Spec
        data = filter(pair -> pair.second isa AbstractArray, keywords)
        filter!(pair -> !(pair.second isa AbstractArray), keywords)
        problem = blank_problem(M, with_options(f, all ? splice!(keywords, eachindex(keywords)) : Keywords()))
        create!(problem, C.rimini_problem_create_builtin, M, problem.description)
    else
        problem = own_problem!(keywords, f, M, inplace)
    end
    add_penalty!(problem, penalty, proximal, inplace)
    shard!(problem, communicator, collectives)
    for pair in data
        set_data!(problem, pair.first, pair.second)
    end
    return problem
end

function own_problem!(keywords::Keywords, f, M::Manifold, inplace::Bool)
    gradient, riemannian = extract!(keywords, :gradient), extract!(keywords, :riemannian, false)::Bool
    f isa CostAndGradient && gradient !== nothing &&
        throw(ArgumentError("A CostAndGradient has its gradient already. Leave out the keyword."))
    kind = gradient === nothing && !(f isa CostAndGradient) ? :finite_difference : riemannian ? :riemannian : :euclidean
    riemannian && kind == :finite_difference && throw(ArgumentError("riemannian=true needs a gradient."))
    problem = blank_problem(M, "cost", extract!(keywords, :shape, size(M)))
    create!(problem, C.rimini_problem_create, M, cost_pointer(), link!(problem, f, gradient, inplace))
    checked(C.rimini_problem_set_gradient, problem, kind)
    add_operator!(problem, C.rimini_problem_set_hessian, extract!(keywords, :hessian), inplace)
    add_operator!(problem, C.rimini_problem_set_preconditioner, extract!(keywords, :preconditioner), inplace)
    return problem
end

function add_operator!(problem::Problem, set, operator, inplace::Bool)
    operator === nothing || checked(set, problem, operator_pointer(), link!(problem, operator, nothing, inplace))
end

function add_penalty!(problem::Problem, penalty, proximal, inplace)
    (penalty === nothing) == (proximal === nothing) || throw(ArgumentError("Give penalty and proximal, or neither."))
    penalty === nothing && return
    callback = link!(problem, penalty, proximal, inplace)
    checked(C.rimini_problem_set_penalty, problem, penalty_pointer(), proximal_pointer(), callback)
end

function shard!(problem::Problem, communicator, collectives)
    communicator === nothing || checked(C.rimini_problem_set_communicator, problem, communicator)
    if collectives !== nothing
        user = pointer_from_objref(link!(problem, collectives.sum!))
        table = C.Collectives(sizeof(C.Collectives), user, collectives.rank, collectives.ranks, sum_pointer(), C_NULL)
        checked(C.rimini_problem_set_collectives, problem, Ref(table))
    end
    return problem
end

destroy(::Problem, address) = C.rimini_problem_destroy(address)
Base.show(io::IO, problem::Problem) = print(io, "Problem(", problem.description, " on ", problem.manifold.spec, ")")

"""
    set_data!(problem, name, values)

Give a built-in problem a copy of a vector, a dense or sparse matrix, or a list of arrays. The list may be a vector of
arrays, or one array whose last index counts them.
"""
function set_data!(problem::Problem, name::Spec, values::AbstractArray)
    M = problem.manifold
    if values isa AbstractMatrix && issparse(values)
        eltype(values) <: Complex && throw(ArgumentError("$name is sparse and complex, which no problem takes."))
        rows, columns, entries = findnz(sparse(values))
        checked(C.rimini_problem_set_sparse, problem, name, size(values)..., length(entries),
                Vector{Int64}(rows .- 1), Vector{Int64}(columns .- 1), Vector{Float64}(entries))
        return problem
    end
    are_points = String(name) == "points"
    array = values isa AbstractVector && !isempty(values) && first(values) isa AbstractArray ?
            stacked(values, name) : values
    are_points && ndims(array) > 1 && require_shape(size(array)[1:end-1], size(M), "Each of the points")
    element = eltype(array) <: Complex ? ComplexF64 : are_points ? M.element : Float64
    flat = array isa Array{element} ? array : copyto!(Array{element}(undef, size(array)), array)
    rows, columns = ndims(flat) <= 1 ? (length(flat), 1) : (prod(size(flat)[1:end-1]), size(flat)[end])
    checked(C.rimini_problem_set_dense, problem, name, rows * (sizeof(element) ÷ sizeof(Float64)), columns, flat)
    return problem
end

function stacked(arrays::AbstractVector, name)
    dims = size(first(arrays))
    element = any(array -> eltype(array) <: Complex, arrays) ? ComplexF64 : Float64
    matrix = Matrix{element}(undef, prod(dims), length(arrays))
    for (i, array) in enumerate(arrays)
        size(array) == dims || throw(DimensionMismatch("$name[$i] has size $(size(array)), but the first has $dims."))
        copyto!(view(matrix, :, i), array)
    end
    return reshape(matrix, dims..., length(arrays))
end

"The problem's own starting point if it has one, else the random point of this `seed`."
function initial_point(problem::Problem; seed::Integer=0)
    x = Array{eltype(problem.manifold)}(undef, problem.dims)
    checked(C.rimini_problem_initial_point, problem, seed, x, problem.manifold.doubles)
    return x
end

"`(; cost, gradient)` at `x`, with the Riemannian gradient. `problem(x)` is the cost alone."
function evaluate(problem::Problem, x::AbstractArray)
    point = dense(problem.manifold, x, "x")
    cost, gradient = Ref(0.0), similar(point)
    checked(C.rimini_problem_evaluate, problem, point, problem.manifold.doubles, cost, gradient)
    return (; cost=cost[], gradient)
end

function (problem::Problem)(x::AbstractArray)
    cost, M = Ref(0.0), problem.manifold
    checked(C.rimini_problem_evaluate, problem, dense(M, x, "x"), M.doubles, cost, C_NULL)
    return cost[]
end

"The matrix that a built-in problem derives from the point `x`, as in `derived(problem, :eigenvalues, x)`."
function derived(problem::Problem, name::Spec, x::AbstractArray)
    rows, columns, M = Ref{Int64}(0), Ref{Int64}(0), problem.manifold
    checked(C.rimini_problem_result_shape, problem, name, rows, columns)
    values = Matrix{Float64}(undef, rows[], columns[])
    checked(C.rimini_problem_result, problem, name, dense(M, x, "x"), M.doubles, values, length(values))
    return values
end
