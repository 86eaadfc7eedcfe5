# Keywords become the options of a spec.

const Spec = Union{AbstractString,Symbol}

# Keywords travel as a list. As named tuples, each new set of them would have every function on the way compiled again.
const Keywords = Vector{Pair{Symbol,Any}}

function listed(keywords)
    named, list = values(keywords), Keywords()
    for i in 1:nfields(named)
        push!(list, Pair{Symbol,Any}(fieldname(typeof(named), i), getfield(named, i)))
    end
    return list
end

function extract!(keywords::Keywords, name::Symbol, default=nothing)
    for (i, pair) in enumerate(keywords)
        pair.first == name && return splice!(keywords, i).second
    end
    return default
end

spec_value(value::Integer) = string(Int64(value))
spec_value(value::Real) = string(Float64(value))
spec_value(value::Spec) = String(value)
spec_value(value) = throw(ArgumentError("An option is a number, a word or a spec, not a $(typeof(value))."))

function option_list(options::Keywords)
    return join(["$key=$(spec_value(value))" for (key, value) in options if value !== nothing], ", ")
end

function with_options(spec::Spec, options::Keywords)
    text, list = String(strip(String(spec))), option_list(options)
    isempty(list) && return text
    endswith(text, ")") || return "$text($list)"
    opened = rstrip(chop(text))
    return string(opened, endswith(opened, "(") ? "" : ", ", list, ")")
end
