#include "kernels/routines.hpp"
#include "kernels/simd.hpp"

namespace rimini::kernels {
namespace {

template <class Scalar>
constexpr Routines<Scalar> routines = {multiply<Scalar>,    cholesky<Scalar>, solve_left<Scalar>,
                                       solve_right<Scalar>, qr<Scalar>,       eigen<Scalar>};

constexpr Table table = {simd::instruction_set, simd::dot, simd::axpy, routines<double>, routines<Complex>};

}  // namespace
}  // namespace rimini::kernels

extern "C" __attribute__((visibility("default"))) const void* rimini_module_v1() { return &rimini::kernels::table; }
