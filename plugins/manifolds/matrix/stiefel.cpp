// The Stiefel manifolds and the groups of their square matrices.
#include "manifolds/matrix/stiefel.hpp"

#include "manifolds/matrix/small_rotations.hpp"

namespace {

using namespace rimini::manifolds;

template <class Scalar>
void* make_stiefel(const Options& options, rimini_manifold_info& info) {
    const auto [n, p] = shape_of(options);
    return n == p ? make_manifold<Unitary<Scalar>>(options, info) : make_manifold<Stiefel<Scalar>>(options, info);
}

void* make_rotation(const Options& options, rimini_manifold_info& info) {
    const Index n = options.integer("n");
    return n == 2   ? make_manifold<Rotation2>(options, info)
           : n == 3 ? make_manifold<Rotation3>(options, info)
                    : make_manifold<Rotation>(options, info);
}

constexpr Option rows = integer("n", "The number of rows.", 1).required();
constexpr Option columns = integer("p", "The number of columns, at most n.", 1).required();

}  // namespace

RIMINI_EXPORT(
    manifold<Stiefel<double>, make_stiefel<double>>(
        {"stiefel", "Matrices of n rows and p orthonormal columns.", "stiefel(n=5, p=2)", {rows, columns}}),
    manifold<Stiefel<Complex>, make_stiefel<Complex>>({"complex_stiefel",
                                                       "Complex matrices of n rows and p orthonormal columns.",
                                                       "complex_stiefel(n=5, p=2)",
                                                       {rows, columns}}),
    manifold<Rotation, make_rotation>(
        {"rotation", "Orthogonal n by n matrices of determinant 1.", "rotation(n=3)", {rows}}),
    manifold<Unitary<Complex>>({"unitary", "Unitary n by n matrices.", "unitary(n=3)", {rows}}))
