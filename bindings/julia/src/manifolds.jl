"""
    Manifold(spec; context, options...)

`Manifold("stiefel(n=5, p=2)")` and `Manifold(:stiefel; n=5, p=2)` are the same. `size(M)` and `eltype(M)` are those of
its points, `rand(M; seed)` draws one, and `x in M` tests one. `exp(M, x, v)` and `log(M, x, y)` are its exact maps.
"""
mutable struct Manifold <: Handle
    address::Ptr{Cvoid}
    context::Context
    spec::String
    element::DataType
    dims::Dims
    doubles::Int
end

function Manifold(spec::Spec; context::Context=default_context(), options...)
    M = Manifold(C_NULL, context, with_options(spec, listed(options)), Float64, (), 0)
    create!(M, C.rimini_manifold_create, context, M.spec)
    rows, columns, slices = Int(M[:rows]), Int(M[:columns]), Int(M[:slices])
    M.dims = slices > 1 ? (rows, columns, slices) : columns > 1 ? (rows, columns) : (rows,)
    M.element = M[:complex] == 1 ? ComplexF64 : Float64
    M.doubles = checked(C.rimini_manifold_size, M)
    return M
end

const ManifoldLike = Union{Manifold,Spec}
as_manifold(M::Manifold) = M
as_manifold(spec::Spec) = Manifold(spec)

destroy(::Manifold, address) = C.rimini_manifold_destroy(address)
spec_value(M::Manifold) = M.spec

Base.show(io::IO, M::Manifold) = print(io, "Manifold(", repr(M.spec), ")")
Base.size(M::Manifold) = M.dims
Base.eltype(M::Manifold) = M.element
Base.getindex(M::Manifold, name::Spec) = output(Float64, C.rimini_manifold_get, M, name)

"The intrinsic dimension."
dimension(M::Manifold) = Int(M[:dimension])

"The lower and upper bounds on the sectional curvature."
curvature(M::Manifold) = (M[:curvature_min], M[:curvature_max])

# A shape fits if only axes of length 1 differ, or if it is flat. A transposed matrix does not.
function require_shape(found::Dims, dims::Dims, name)
    found == dims || found == (prod(dims),) || filter(!isone, found) == filter(!isone, dims) ||
        throw(DimensionMismatch("$name has size $found, but a point has size $dims."))
    return nothing
end

# The array as C reads it. It is copied only if its type or layout requires.
function dense(M::Manifold, x::AbstractArray, name)
    require_shape(size(x), M.dims, name)
    M.element <: Real && eltype(x) <: Complex &&
        throw(ArgumentError("$name is complex, but the points of $(M.spec) are real."))
    return x isa Array{M.element} ? x : copyto!(Array{M.element}(undef, size(x)), x)
end

dense(::Manifold, ::Nothing, name) = C_NULL

# Calls `f` with a dense copy of x, or x itself, and leaves in x what `f` wrote, after an error too.
function in_place(f, M::Manifold, x::AbstractArray)
    eltype(x) <: (M.element <: Real ? AbstractFloat : Complex{<:AbstractFloat}) ||
        throw(ArgumentError("An array of $(eltype(x)) cannot hold a point of $(M.spec). Use $(M.element)."))
    buffer = dense(M, x, "x")
    try
        return f(buffer)
    finally
        buffer === x || copyto!(x, buffer)
    end
end

# Calls an operation of C on named arrays. Gives its output, in the shape of the first, and the status.
function operate(f, M::Manifold; arrays...)
    inputs = Any[dense(M, array, name) for (name, array) in listed(arrays)]
    result = similar(inputs[1])
    return result, checked(f, M, inputs..., result)
end

function Base.rand(M::Manifold; seed::Integer=rand(UInt32))
    x = Array{M.element}(undef, M.dims)
    checked(C.rimini_manifold_random_point, M, seed, x)
    return x
end

"Throw an error that says how far off `x` is, unless it would be accepted as a point."
check_point(M::Manifold, x::AbstractArray) = (checked(C.rimini_manifold_check_point, M, dense(M, x, "x")); nothing)

function Base.in(x::AbstractArray, M::Manifold)
    try
        check_point(M, x)
        return true
    catch exception
        isopen(M) && exception isa Union{RiminiError,DimensionMismatch,ArgumentError} || rethrow()
        return false
    end
end

"""
    project(M, x)
    project(M, x, v)

The point nearest to the coordinates `x`, or the part of `v` that is tangent at the point `x`.
"""
project(M::Manifold, x) = operate(C.rimini_manifold_project_point, M; x)[1]
project(M::Manifold, x, v) = operate(C.rimini_manifold_project_tangent, M; x, v)[1]

"The metric at `x`, of the tangents `u` and `v`."
function inner(M::Manifold, x, u, v)
    return output(Float64, C.rimini_manifold_inner, M, dense(M, x, "x"), dense(M, u, "u"), dense(M, v, "v"))
end

"The length of the shortest geodesic from `x` to `y`."
distance(M::Manifold, x, y) = output(Float64, C.rimini_manifold_distance, M, dense(M, x, "x"), dense(M, y, "y"))

"A cheap approximation of `exp(M, x, v)`."
retract(M::Manifold, x, v) = operate(C.rimini_manifold_retract, M; x, v)[1]

Base.exp(M::Manifold, x, v) = operate(C.rimini_manifold_exp, M; x, v)[1]

function along_geodesic((result, status), unique::Bool, y)
    unique && status == C.NOT_UNIQUE && throw(DomainError(y, "Several shortest geodesics join x to this point."))
    return result
end

Base.log(M::Manifold, x, y; unique::Bool=false) = along_geodesic(operate(C.rimini_manifold_log, M; x, y), unique, y)

"""
    transport(M, x, y, v; unique=false)

The parallel transport of `v` from `x` to `y`. Where several shortest geodesics join them, this and `log` choose one, or
with `unique=true` throw a `DomainError`.
"""
function transport(M::Manifold, x, y, v; unique::Bool=false)
    return along_geodesic(operate(C.rimini_manifold_transport, M; x, y, v), unique, y)
end

"The Riemannian gradient at `x`, from the Euclidean one."
riemannian_gradient(M::Manifold, x, gradient) = operate(C.rimini_manifold_convert_gradient, M; x, gradient)[1]

"The Riemannian Hessian at `x` applied to `v`, from the Euclidean gradient and the Euclidean Hessian's product."
function riemannian_hessian(M::Manifold, x, gradient, v, product)
    return operate(C.rimini_manifold_convert_hessian, M; x, gradient, v, product)[1]
end
