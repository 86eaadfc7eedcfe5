# C reaches Julia's functions through these plain ones and a pointer to a Callback. A closure in @cfunction would need
# executable memory, which not every platform gives.

"""
    CostAndGradient(fg!)

A cost that shares work with its gradient: `fg!(G, x)` returns the cost, and fills `G` unless that is `nothing`.
"""
struct CostAndGradient{F}
    fg!::F
end

mutable struct Callback{T,N}
    dims::Dims{N}
    first::Any
    second::Any  # the gradient of a cost, or the proximal map of a penalty
    inplace::Bool
end

function Callback(M::Manifold, dims::Dims, first, second=nothing, inplace::Bool=false)
    return Callback{M.element,length(dims)}(dims, first, second, inplace)
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, callback::Callback) = pointer_from_objref(callback)

@specialize  # these run at every evaluation

# Arrays are copied both ways, so a function may keep or change what it is given.
function load(callback::Callback{T,N}, source::Ptr) where {T,N}
    return copy(unsafe_wrap(Array{T,N}, Ptr{T}(source), callback.dims))
end

function store(callback::Callback{T,N}, destination::Ptr, values, name) where {T,N}
    values isa AbstractArray ||
        throw(ArgumentError("The $name returned a $(typeof(values)), not an array. If it writes to its first " *
                            "argument, pass inplace=true."))
    require_shape(size(values), callback.dims, "The $name")
    copyto!(unsafe_wrap(Array{T,N}, Ptr{T}(destination), callback.dims), values)
    return nothing
end

# The library has filled each output with NaN, so a copy of it shows what a function leaves unwritten.
function produce(callback::Callback, @nospecialize(f), destination::Ptr, name, arguments...)
    callback.inplace || return store(callback, destination, f(arguments...), name)
    values = load(callback, destination)
    f(values, arguments...)
    return store(callback, destination, values, name)
end

function store_number(destination::Ptr{Float64}, @nospecialize(value), name)
    value isa Real || throw(ArgumentError("The $name returned a $(typeof(value)), not a real number."))
    unsafe_store!(destination, Float64(value))
    return isfinite(value)
end

function evaluate_cost(callback::Callback, x, cost, gradient)
    f, wanted = callback.first, gradient != C_NULL
    if f isa CostAndGradient
        values = wanted ? load(callback, gradient) : nothing
        store_number(cost, f.fg!(values, load(callback, x)), "cost")
        wanted && store(callback, gradient, values, "gradient")
    elseif store_number(cost, f(load(callback, x)), "cost") && wanted  # no gradient is asked for outside the domain
        produce(callback, callback.second, gradient, "gradient", load(callback, x))
    end
    return nothing
end

linked(user::Ptr{Cvoid}) = unsafe_pointer_to_objref(user)::Callback

function call_cost(user, size, x, cost, gradient)::Int32
    return shielded(() -> evaluate_cost(linked(user), x, cost, gradient))
end

function call_operator(user, size, x, v, product)::Int32
    c = linked(user)
    return shielded(() -> produce(c, c.first, product, "Hessian or preconditioner", load(c, x), load(c, v)))
end

function call_penalty(user, size, x, value)::Int32
    c = linked(user)
    return shielded(() -> store_number(value, c.first(load(c, x)), "penalty"))
end

function call_proximal(user, size, x, step, y)::Int32
    c = linked(user)
    return shielded(() -> produce(c, c.second, y, "proximal map", load(c, x), step))
end

function call_observer(user, iteration, size, x, cost, gradient_norm)::Int32
    c = linked(user)
    return shielded() do
        c.first((; iteration, point=load(c, x), cost, gradient_norm)) === true && throw(StopRun())
    end
end

function call_sum(user, values, count)::Int32
    c = linked(user)
    return shielded() do
        shared = unsafe_wrap(Array, values, count)
        sums = copy(shared)
        c.first(sums)
        copyto!(shared, sums)
    end
end

@nospecialize

const Address = C.Address

cost_pointer() = @cfunction(call_cost, Int32, (Address, Int64, Address, Ptr{Float64}, Address))
operator_pointer() = @cfunction(call_operator, Int32, (Address, Int64, Address, Address, Address))
penalty_pointer() = @cfunction(call_penalty, Int32, (Address, Int64, Address, Ptr{Float64}))
proximal_pointer() = @cfunction(call_proximal, Int32, (Address, Int64, Address, Float64, Address))
observer_pointer() = @cfunction(call_observer, Int32, (Address, Int64, Int64, Address, Float64, Float64))
sum_pointer() = @cfunction(call_sum, Int32, (Address, Ptr{Float64}, Int64))
