#include "manifolds/vector/sphere.hpp"

namespace {

using namespace rimini::manifolds;

// The same geometry on twice as many real numbers.
struct ComplexSphere : Sphere {
    ComplexSphere(const Options& options, rimini_manifold_info& info) : Sphere(2 * options.integer("n"), info) {
        info.rows = options.integer("n");
        info.is_complex = 1;
    }
};

}  // namespace

RIMINI_EXPORT(manifold<Sphere>({"sphere",
                                "Unit vectors of n numbers. Curvature 1.",
                                "sphere(n=4)",
                                {integer("n", "The length of a point.", 1).required()}}),
              manifold<ComplexSphere>({"complex_sphere",
                                       "Unit vectors of n complex numbers. Curvature 1.",
                                       "complex_sphere(n=3)",
                                       {integer("n", "The complex numbers in a point.", 1).required()}}))
