// Iterates of the published methods and points on the flows, computed with NumPy and SciPy. Link rimini_reference.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace reference {

using Vector = std::vector<double>;
using Trajectories = std::map<std::string, std::vector<Vector>>;

struct Case {
    std::string manifold;
    std::string problem;
    std::string data_name;  // with the next two, the arguments of harness::Problem::set_dense
    int64_t data_rows = 0;
    Vector data;
    Vector start;
    std::vector<int64_t> steps;
    Trajectories iterates;  // by the algorithm's spec: the point after each of `steps` iterations
    Vector times;
    Trajectories flows;  // by the flow's spec: the point at each of `times`
};

// Rayleigh on the sphere, then the Frechet mean on hyperbolic space and on SPD matrices.
const std::vector<Case>& cases();

}  // namespace reference
