#include "manifolds/vector/sphere.hpp"

#include "manifolds/composite/power.hpp"

namespace {

using namespace rimini::manifolds;

// The complex sphere is the same geometry on twice as many real numbers.
Index doubles_in_point(const Options& options, const rimini_manifold_info& info) {
    return (1 + info.is_complex) * options.integer("n");
}

template <Index fixed>
struct SizedSphere : Sphere<fixed> {
    SizedSphere(const Options& options, rimini_manifold_info& info)
        : Sphere<fixed>(doubles_in_point(options, info), info) {}

    [[nodiscard]] const void* extension([[maybe_unused]] const char* name) const {
        if constexpr (fixed > 0) return offer_power<SizedSphere>(name);
        return nullptr;
    }
};

template <bool complex>
void* make_sphere(const Options& options, rimini_manifold_info& info) {
    info.rows = options.integer("n");
    info.is_complex = complex ? 1 : 0;
    switch (doubles_in_point(options, info)) {
        case 2:
            return make_manifold<SizedSphere<2>>(options, info);
        case 3:
            return make_manifold<SizedSphere<3>>(options, info);
        default:
            return make_manifold<SizedSphere<0>>(options, info);
    }
}

}  // namespace

RIMINI_EXPORT(
    manifold<SizedSphere<0>, make_sphere<false>>({"sphere",
                                                  "Unit vectors of n numbers. Curvature 1.",
                                                  "sphere(n=4)",
                                                  {integer("n", "The length of a point.", 1).required()}}),
    manifold<SizedSphere<0>, make_sphere<true>>({"complex_sphere",
                                                 "Unit vectors of n complex numbers. Curvature 1.",
                                                 "complex_sphere(n=3)",
                                                 {integer("n", "The complex numbers in a point.", 1).required()}}))
