// L(U) = min over W of ½·Σ_observed (U·W − X)² + (λ²/2)·Σ_unobserved (U·W)², on the Grassmann manifold.
// Each column of W is found on its own (column_fits.cpp), so the costs of shards of columns add up.
#include <rimini/kit/shared_start.hpp>

#include "problems/completion/extension.hpp"
#include "problems/completion/preconditioner.hpp"
#include "problems/completion/start.hpp"

namespace rimini::completion {
namespace {

using namespace kit;

struct Queries {
    Index width = 0;
    std::vector<std::int32_t> rows;
    std::vector<Index> columns;
};

class MatrixCompletion {
public:
    static constexpr const char* data = "entries, queries";
    static constexpr const char* results = "w, predictions";
    class Evaluator;

    MatrixCompletion(const Options& options, const GeometryView& geometry)
        : geometry_(geometry), lambda_(options.number("lambda")) {
        if (geometry.name() != "grassmann") {
            fail(RIMINI_ERROR_UNSUPPORTED, "the manifold must be grassmann(n=ROWS, p=RANK), not ", geometry.spec());
        }
    }

    void set_data(std::string_view name, const rimini_data& given) {
        if (given.row == nullptr && given.count > 0) {
            fail(RIMINI_ERROR_ARGUMENT, name, " must be sparse. Set it with rimini_problem_set_sparse");
        }
        if (given.rows != geometry_.info().rows) {
            fail(RIMINI_ERROR_ARGUMENT, name, " has ", given.rows, " rows, but ", geometry_.spec(), " needs ",
                 geometry_.info().rows);
        }
        if (name == "entries") {
            entries_ = std::make_unique<Entries>(geometry_.host(), given);
        } else {
            queries_ = {
                given.columns, {given.row, given.row + given.count}, {given.column, given.column + given.count}};
        }
    }

private:
    [[nodiscard]] const Entries& entries() const {
        if (!entries_) {
            fail(RIMINI_ERROR_STATE, "the data \"entries\" has not been given. Set it with rimini_problem_set_sparse");
        }
        return *entries_;
    }

    GeometryView geometry_;
    double lambda_;
    std::unique_ptr<const Entries> entries_;
    Queries queries_;
};

class MatrixCompletion::Evaluator final : public Extension {
public:
    Evaluator(const MatrixCompletion& problem, const GeometryView& geometry, rimini_problem_info& info)
        : host_(geometry.host()),
          module_(host_.module<ColumnFitTable>("column_fits")),
          entries_(problem.entries()),
          queries_(problem.queries_),
          rank_(geometry.info().columns),
          penalty_(problem.lambda_ * problem.lambda_),
          passes_(host_, entries_, rank_, module_.lanes),
          preconditioner_(host_, entries_, rank_, penalty_),
          u_(passes_.size()),
          v_(passes_.size()),
          w_(checked_size(rank_, entries_.width())),
          work_stride_(work_size(passes_.stride()) + 32),
          work_(passes_.runs() * work_stride_),
          costs_(passes_.runs()) {
        info.flags = RIMINI_PROBLEM_EUCLIDEAN | RIMINI_PROBLEM_HESSIAN | RIMINI_PROBLEM_PRECONDITIONER;
        info.algorithm = "completion_search";
    }

    void evaluate(const double* x, double* cost, double* gradient) {
        passes_.to_rows(x, u_.data());
        passes_.run(gradient, [&](const Columns& columns, Index run, double* sum) {
            costs_[run] = module_.fit(columns, model(run), sum);
        });
        *cost = std::accumulate(costs_.begin(), costs_.end(), 0.0);
        preconditioner_is_current_ = false;
    }

    void hessian(const double* /*x*/, const double* v, double* product) {
        passes_.to_rows(v, v_.data());
        passes_.run(product, [&](const Columns& columns, Index run, double* sum) {
            module_.hessian(columns, model(run), v_.data(), sum);
        });
    }

    void precondition(const double* /*x*/, const double* v, double* product) {
        if (!preconditioner_is_current_) prepare(nullptr);
        apply(1, v, product);
    }

    const void* extension(std::string_view name) {
        if (name == RIMINI_SHARED_START_EXTENSION) return &shared_start_;
        return name == extension_name ? static_cast<Extension*>(this) : nullptr;
    }

    void prepare(const rimini_shard* shard) override {
        preconditioner_.update(kernels::view(w_.data(), rank_, entries_.width()), shard);
        preconditioner_is_current_ = true;
    }

    void apply(double factor, const double* v, double* product) override { preconditioner_.apply(factor, v, product); }

    // Each residual is off by the rounding of its entry, and is multiplied by its column's w.
    [[nodiscard]] double rounding() const {
        const auto columns = static_cast<double>(std::max<Index>(entries_.width(), 1));
        return epsilon * entries_.norm() * norm(rank_ * entries_.width(), w_.data()) / std::sqrt(columns);
    }

    void initial_point(Index seed, double* coordinates) const {
        truncated_svd(host_, module_, entries_, rank_, seed, nullptr, coordinates);
    }

    void result(std::string_view name, const double* x, Index* rows, Index* columns, double* values) {
        const bool predicting = name == "predictions";
        if (predicting && !queries_.rows.empty() && queries_.width != entries_.width()) {
            fail(RIMINI_ERROR_ARGUMENT, "queries has ", queries_.width, " columns and entries has ", entries_.width(),
                 ". Give both the same shape");
        }
        *rows = predicting ? std::ssize(queries_.rows) : rank_;
        *columns = predicting ? 1 : entries_.width();
        if (values == nullptr) return;

        double cost = 0;
        evaluate(x, &cost, nullptr);
        if (!predicting) {
            std::copy_n(w_.data(), *rows * *columns, values);
            return;
        }
        for (Index k = 0; k < *rows; ++k) {
            const double* row = u_.data() + queries_.rows[k] * passes_.stride();
            values[k] = dot(rank_, row, w_.data() + queries_.columns[k] * rank_);
        }
    }

private:
    static Status start_together(void* self, const rimini_shard* shard, Index seed, double* coordinates) {
        const auto& own = *static_cast<const Evaluator*>(self);
        return guarded(own.host_.raw(), [&] {
            truncated_svd(own.host_, own.module_, own.entries_, own.rank_, seed, shard, coordinates);
        });
    }

    Model model(Index run) {
        return {rank_, passes_.stride(), penalty_, u_.data(), w_.data(), work_.data() + run * work_stride_};
    }

    Host host_;
    const ColumnFitTable& module_;
    const Entries& entries_;
    const Queries& queries_;
    Index rank_;
    double penalty_;
    Passes passes_;
    Preconditioner preconditioner_;
    bool preconditioner_is_current_ = false;
    kernels::Buffer u_, v_, w_;
    Index work_stride_;  // with a gap, so that two threads share no cache line
    kernels::Buffer work_;
    std::vector<double> costs_;
    rimini_shared_start shared_start_{this, start_together};
};

}  // namespace
}  // namespace rimini::completion

using namespace rimini::completion;

RIMINI_EXPORT(problem<MatrixCompletion>(
    {"matrix_completion",
     "Fits a matrix of rank p to some of its entries, on grassmann(n, p), and predicts others.",
     nullptr,
     {number("lambda", "How strongly the entries that are not observed are drawn to 0.", 0, 1000).by_default("0.1")}}))
