"""
    Context(; threads=1, logger=nothing)

The loaded plugins and the worker threads; `threads=0` takes every core. `logger(message)` hears the library's remarks
until the context is closed. Whatever is given no context shares one default.
"""
mutable struct Context <: Handle
    address::Ptr{Cvoid}
    logger::Any
end

function call_logger(user::Ptr{Cvoid}, message::Cstring)
    try
        (unsafe_pointer_to_objref(user)::Context).logger(unsafe_string(message))
    catch exception
        hold(exception, catch_backtrace())
    end
    return nothing
end

function Context(; threads::Integer=1, logger=nothing)
    context = create!(Context(C_NULL, logger), C.rimini_context_create, "threads=$threads")
    if logger !== nothing
        callback = @cfunction(call_logger, Cvoid, (Ptr{Cvoid}, Cstring))
        checked(C.rimini_context_set_logger, context, callback, pointer_from_objref(context))
    end
    return context
end

function destroy(::Context, address)
    address == C_NULL || C.rimini_context_set_logger(address, C_NULL, C_NULL)  # the C side may live on
    C.rimini_context_destroy(address)
end

Base.show(io::IO, context::Context) = print(io, isopen(context) ? "Context()" : "Context(closed)")

const DEFAULT_CONTEXT = Ref{Union{Context,Nothing}}(nothing)
const DEFAULT_CONTEXT_LOCK = ReentrantLock()

function default_context()
    return lock(DEFAULT_CONTEXT_LOCK) do
        context = DEFAULT_CONTEXT[]
        context !== nothing && isopen(context) ? context : (DEFAULT_CONTEXT[] = Context())
    end
end

"""
    load_plugin!([context], path)

Add the plugins of a shared object.
"""
load_plugin!(context::Context, path::AbstractString) = (checked(C.rimini_context_load_plugin, context, path); context)
load_plugin!(path::AbstractString) = load_plugin!(default_context(), path)

"Add the plugin that a `rimini_descriptor` of `plugin.h` describes."
register!(context::Context, descriptor::Ptr) = (checked(C.rimini_context_register, context, descriptor); context)

"A [`Report`](@ref) of the manifolds, algorithms, problems, flows and checks that are loaded, with their options."
plugins(context::Context=default_context()) = read_report(C.rimini_context_list, context)
