// The extreme eigenvectors of a symmetric A, as the minimizer of −½·tr(Xᵀ·B·X) with B = A or −A.
#include "kernels/kernels.hpp"
#include "problems/rayleigh/dense.hpp"
#include "problems/rayleigh/extension.hpp"
#include "problems/rayleigh/sparse.hpp"

namespace rimini::rayleigh {
namespace {

using namespace kit;
using kernels::view;

class Rayleigh {
public:
    static constexpr const char* data = "matrix";
    static constexpr const char* results = "eigenvalues, eigenvectors";
    class Evaluator;

    Rayleigh(const Options& options, const GeometryView& geometry)
        : geometry_(geometry),
          n_(geometry.info().rows),
          p_(geometry.info().columns),
          sign_(options.text("which") == "largest" ? 1 : -1) {
        if (geometry.name() != "sphere" && geometry.name() != "grassmann" && geometry.name() != "stiefel") {
            fail(RIMINI_ERROR_UNSUPPORTED, "the manifold must be sphere, grassmann or stiefel, not ", geometry.spec());
        }
    }

    void set_data(std::string_view /*name*/, const rimini_data& given) {
        if (given.rows != n_ || given.columns != n_) {
            fail(RIMINI_ERROR_ARGUMENT, "matrix is ", given.rows, " by ", given.columns, ", but ", geometry_.spec(),
                 " needs one that is ", n_, " by ", n_);
        }
        if (given.row == nullptr && given.count > 0) {
            matrix_ = std::make_unique<DenseSymmetric>(geometry_.host(), given, sign_);
        } else {
            matrix_ = std::make_unique<SparseSymmetric>(geometry_.host(), given, sign_);
        }
    }

private:
    [[nodiscard]] const SymmetricMatrix& matrix() const {
        if (!matrix_) {
            fail(RIMINI_ERROR_STATE,
                 "the data \"matrix\" has not been given. Set it with rimini_problem_set_dense or _set_sparse");
        }
        return *matrix_;
    }

    GeometryView geometry_;
    Index n_;
    Index p_;
    double sign_;
    std::unique_ptr<const SymmetricMatrix> matrix_;
};

class Rayleigh::Evaluator final : public Extension {
public:
    Evaluator(const Rayleigh& problem, const GeometryView& geometry, rimini_problem_info& info)
        : problem_(problem),
          matrix_(problem.matrix()),
          dense_(geometry.host()),
          scratch_(matrix_.scratch_size(problem.p_)),
          product_(geometry.info().size) {
        info.flags = RIMINI_PROBLEM_EUCLIDEAN | RIMINI_PROBLEM_HESSIAN;
        info.algorithm = "rayleigh_ritz";
    }

    void evaluate(const double* x, double* cost, double* gradient) {
        if (assumed_ == nullptr) multiply(problem_.p_, x, product_.data());
        const double* product = assumed_ != nullptr ? assumed_ : product_.data();
        *cost = -0.5 * dense_.dot(product_.size(), x, product);
        if (gradient != nullptr) std::transform(product, product + product_.size(), gradient, std::negate());
    }

    void hessian(const double* /*x*/, const double* v, double* product) {
        multiply(problem_.p_, v, product);
        scale(product_.size(), -1, product);
    }

    void result(std::string_view name, const double* x, Index* rows, Index* columns, double* values) {
        const Index n = problem_.n_, p = problem_.p_;
        const bool vectors = name == "eigenvectors";
        *rows = vectors ? n : p;
        *columns = vectors ? p : 1;
        if (values == nullptr) return;

        kernels::Matrix<double> projected(p, p);
        kernels::HermitianEigen<double> ritz(dense_, p);
        multiply(p, x, product_.data());
        dense_.multiply(projected, adjoint(view(x, n, p)), view(product_.data(), n, p), -1);
        if (!ritz.compute(projected)) fail(RIMINI_ERROR_NUMERICAL, "the eigenvalues overflow. Scale the matrix down");
        if (vectors) {
            dense_.multiply(view(values, n, p), view(x, n, p), ritz.vectors);
            for (Index j = 0; j < p; ++j) make_largest_positive(n, values + j * n);
        } else {
            for (Index j = 0; j < p; ++j) values[j] = 0 - problem_.sign_ * ritz.values[j];
        }
    }

    const void* extension(std::string_view name) {
        return name == extension_name ? static_cast<Extension*>(this) : nullptr;
    }

    void multiply(Index count, const double* vectors, double* products) override {
        matrix_.multiply(count, vectors, products, scratch_.data());
    }

    void assume_product(const double* product) override { assumed_ = product; }

private:
    static void make_largest_positive(Index n, double* v) {
        const auto by_magnitude = [](double a, double b) { return std::abs(a) < std::abs(b); };
        if (*std::max_element(v, v + n, by_magnitude) < 0) scale(n, -1, v);
    }

    const Rayleigh& problem_;
    const SymmetricMatrix& matrix_;
    kernels::Dense<double> dense_;
    kernels::Buffer scratch_;
    Block product_;
    const double* assumed_ = nullptr;
};

}  // namespace
}  // namespace rimini::rayleigh

using namespace rimini::rayleigh;

RIMINI_EXPORT(problem<Rayleigh>(
    {"rayleigh",
     "The extreme eigenvectors of a symmetric matrix, dense or sparse, on sphere, grassmann or stiefel.",
     nullptr,
     {word("which", "The end of the spectrum to find.", "largest, smallest").by_default("largest")}}))
