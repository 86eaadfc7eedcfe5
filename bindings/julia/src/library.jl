"`rimini.h`, one to one."
module C

using Libdl: RTLD_LOCAL, RTLD_NOW, dlopen, dlpath, dlsym

const Address = Ptr{Cvoid}
const Doubles = Ptr{Cvoid}  # real or complex

const OK, CANNOT_EVALUATE, STOP, NOT_UNIQUE, FINISHED = Int32.((0, 1, 2, 3, 4))

struct Collectives
    struct_size::Int64
    self::Address
    rank::Int32
    ranks::Int32
    sum::Address
    release::Address
end

const LIBRARY = Ref{Address}(C_NULL)
const FUNCTIONS = Dict{Symbol,Base.RefValue{Address}}()

# Calls go through pointers: the path is known only at run time, and Julia 1.5 needs a constant name of a library.
macro bind(declaration)
    call, result = declaration.args
    name, parameters = call.args[1], call.args[2:end]
    arguments = [parameter.args[1] for parameter in parameters]
    types = [parameter.args[2] for parameter in parameters]
    address = Symbol(name, :_address)
    return esc(quote
        const $address = Ref{Address}(C_NULL)
        FUNCTIONS[$(QuoteNode(name))] = $address
        $name($(arguments...)) = ccall($address[], $result, ($(types...),), $(arguments...))
    end)
end

include("c_api.jl")

# Not Julia's default, RTLD_DEEPBIND. Where Julia brings its own libunwind, that binds the library to another unwinder
# than the one that libstdc++ throws with, and the first C++ exception aborts the process.
const FLAGS = RTLD_NOW | RTLD_LOCAL

function open_library()
    given = get(ENV, "RIMINI_LIBRARY", "")
    isempty(given) || return dlopen(given, FLAGS)
    names = ["librimini.so.1", "librimini.so"]
    installed = normpath(joinpath(@__DIR__, "..", "..", "..", "..", "lib"))  # from PREFIX/share/rimini/julia/src
    for name in names
        isfile(joinpath(installed, name)) && return dlopen(joinpath(installed, name), FLAGS)
    end
    for name in names
        library = dlopen(name, FLAGS; throw_error=false)
        library === nothing || return library
    end
    error("librimini.so is neither in $installed nor on the system's path. Set RIMINI_LIBRARY to the file.")
end

function __init__()
    LIBRARY[] = open_library()
    for (name, address) in FUNCTIONS
        address[] = dlsym(LIBRARY[], name)
    end
end

end

"The version of the library in use."
version() = VersionNumber(unsafe_string(C.rimini_version()))

"The file of the library in use."
library_path() = C.dlpath(C.LIBRARY[])
