"""
The figures of a check or a listing, as a read-only dictionary of numbers, flags, strings, vectors and further
dictionaries. A key may be a path, as in `report["lyapunov.decreased"]`. `report.json` is the same as JSON.
"""
struct Report <: AbstractDict{String,Any}
    tree::Dict{String,Any}
    json::String
end

Base.length(report::Report) = length(report.tree)
Base.iterate(report::Report, state...) = iterate(report.tree, state...)

function Base.get(report::Report, path, default)
    node = report.tree
    for key in split(string(path), '.')
        node isa Dict && haskey(node, key) || return default
        node = node[key]
    end
    return node
end

# Reads the report that `f` makes, and frees it.
function read_report(f, arguments...)
    address = Ref(C_NULL)
    try
        checked(f, arguments..., address)
        json = unsafe_string(C.rimini_report_json(address[]))
        return Report(restore(read_json(IOBuffer(json)), address[], ""), json)
    finally
        C.rimini_report_destroy(address[])
    end
end

# JSON writes infinities and NaN as null, so those are asked for again by their paths.
function restore(node, report, path)
    if node isa Dict
        return Dict{String,Any}(key => restore(child, report, isempty(path) ? key : "$path.$key")
                                for (key, child) in node)
    elseif node === nothing
        number = Ref(0.0)
        return C.rimini_report_get(report, path, number) == C.OK ? number[] : nothing
    elseif node isa Vector && C.rimini_report_series(report, path, C_NULL, 0) >= 0
        return series(C.rimini_report_series, report, path)
    end
    return node
end

# The standard library reads no JSON. This reads what the library writes, which is always well formed.
function read_json(io::IO)
    first = read(skipchars(isspace, io), Char)
    first == '"' && return read_json_string(io)
    if first == '{' || first == '['
        items = Any[]
        while !(peek(skipchars(c -> isspace(c) || c == ',' || c == ':', io)) in codeunits("]}"))
            push!(items, read_json(io))
        end
        skip(io, 1)
        return first == '[' ? items : Dict{String,Any}(items[i] => items[i+1] for i in 1:2:length(items))
    end
    word = string(first)
    while !eof(io) && !(peek(io) in codeunits(",]} \n"))
        word *= read(io, Char)
    end
    return word == "null" ? nothing : word in ("true", "false") ? word == "true" : parse(Float64, word)
end

const JSON_ESCAPES = Dict('b' => '\b', 'f' => '\f', 'n' => '\n', 'r' => '\r', 't' => '\t')

function read_json_string(io::IO)
    text = IOBuffer()
    while (letter = read(io, Char)) != '"'
        if letter == '\\'
            letter = read(io, Char)
            letter = letter == 'u' ? Char(parse(UInt16, String(read(io, 4)); base=16)) :
                     get(JSON_ESCAPES, letter, letter)
        end
        print(text, letter)
    end
    return String(take!(text))
end
