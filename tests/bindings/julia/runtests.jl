# Usage: julia --project=bindings/julia runtests.jl FLAT_PLUGIN, with RIMINI_LIBRARY and RIMINI_C_RESULTS set.
using Libdl, LinearAlgebra, Rimini, SparseArrays, Test

const PLUGIN = ARGS[1]
const PACKAGE = dirname(dirname(pathof(Rimini)))

const e1, e2, e3 = [1.0, 0, 0], [0, 1.0, 0], [0, 0, 1.0]
const start = [2, 2, 1] / 3
const weights = [1.0, 2, 3]
const sphere = Manifold(:sphere; n=3)

quadratic(x) = sum(weights .* x .^ 2)
slope(x) = 2weights .* x
bend(x, v) = 2weights .* v

function thrown(body)
    try
        body()
    catch exception
        return exception
    end
end

refused(body, kind, words) = (e = thrown(body); e isa RiminiError && e.kind == kind && occursin(words, e.message))

@testset "Rimini on Julia $VERSION" begin
    for part in ("package", "geometry", "solving", "problems")
        include("$part.jl")
    end
end
