# How statuses and exceptions cross between C and Julia, and how handles live.

const ERROR_KINDS = [:argument, :spec, :point, :unsupported, :plugin, :callback, :numerical, :memory, :state, :busy,
                     :file]

"A call that the library refused. `kind` is one of $(join(map(repr, ERROR_KINDS), ", "))."
struct RiminiError <: Exception
    kind::Symbol
    message::String
end

Base.showerror(io::IO, e::RiminiError) = print(io, "RiminiError (", e.kind, "): ", e.message)

"Throw `CannotEvaluate()` from a cost to have a shorter step tried."
struct CannotEvaluate <: Exception end

"Throw `StopRun()` from any callback to end the run as `:stopped_by_user`."
struct StopRun <: Exception end

# No exception may unwind through C. Callbacks run on the calling task, so theirs waits in that task's storage.
const HELD = :rimini_held_exception
const BACKTRACE = :rimini_callback_backtrace

function hold(exception, backtrace)
    storage = task_local_storage()
    haskey(storage, HELD) && return
    storage[HELD] = exception
    storage[BACKTRACE] = backtrace
    return
end

"Where this task's latest exception from a callback was thrown, which rethrowing it cannot keep."
callback_stacktrace() = stacktrace(get(task_local_storage(), BACKTRACE, Ptr{Cvoid}[]))

# Runs the body of a callback, and gives its status. Ctrl-C is an exception like any other here.
function shielded(body)
    try
        reenable_sigint(body)
        return C.OK
    catch exception
        exception isa CannotEvaluate && return C.CANNOT_EVALUATE
        exception isa StopRun && return C.STOP
        hold(exception, catch_backtrace())
        return Int32(-1)
    end
end

# Calls a function of C that returns a status or a count, and throws what went wrong.
function checked(f, arguments...)
    storage = task_local_storage()
    return disable_sigint() do
        status = f(arguments...)
        haskey(storage, HELD) && throw(pop!(storage, HELD))
        status < 0 && throw(RiminiError(get(ERROR_KINDS, -status, :plugin), unsafe_string(C.rimini_last_error())))
        status
    end
end

# The same for a function whose last argument is its output.
function output(::Type{T}, f, arguments...) where {T}
    value = Ref{T}(0)
    checked(f, arguments..., value)
    return value[]
end

# The same for one that copies a list of numbers.
function series(f, handle, name)
    values = Vector{Float64}(undef, checked(f, handle, name, C_NULL, 0))
    checked(f, handle, name, values, length(values))
    return values
end

"The garbage collector frees a handle; `close` does so at once."
abstract type Handle end

function Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle)
    isopen(handle) || throw(ArgumentError("This $(nameof(typeof(handle))) has been closed."))
    return handle.address
end

Base.isopen(handle::Handle) = handle.address != C_NULL
Base.close(handle::Handle) = finalize(handle)
Base.broadcastable(handle::Handle) = Ref(handle)

# A copy of the address would outlive the original's finalizer.
Base.deepcopy_internal(handle::Handle, ::IdDict) = handle

function release(handle::Handle)
    address = handle.address
    handle.address = C_NULL
    destroy(handle, address)
end

# Fills a new handle from a function whose last argument is its output. The finalizer comes first, so that no
# exception, not even Ctrl-C, can lose what was made.
function create!(handle::Handle, f, arguments...)
    finalizer(release, handle)
    address = Ref(C_NULL)
    try
        checked(f, arguments..., address)
    finally
        handle.address = address[]
    end
    return handle
end
