// Extreme eigenvalues of a symmetric matrix.
#include <utility>

#include "io/output.hpp"
#include "tasks/manifold_choice.hpp"
#include "tasks/task.hpp"

namespace rimini::cli {
namespace {

// With a + ib as the block [a -b; b a], a Hermitian matrix is a symmetric one that acts on (real, imaginary) pairs.
Sparse as_real(const Sparse& matrix) {
    Sparse real{2 * matrix.rows, 2 * matrix.columns, false, {}, {}, {}};
    for (std::size_t k = 0; k < matrix.row.size(); ++k) {
        const std::int64_t i = 2 * matrix.row[k];
        const std::int64_t j = 2 * matrix.column[k];
        const double a = matrix.values[2 * k];
        const double b = matrix.values[2 * k + 1];
        real.row.insert(real.row.end(), {i, i, i + 1, i + 1});
        real.column.insert(real.column.end(), {j, j + 1, j, j + 1});
        real.values.insert(real.values.end(), {a, -b, b, a});
    }
    return real;
}

Array as_real(const Array& matrix) {
    const std::int64_t n = 2 * matrix.shape[0];
    Array real{{n, n}, false, std::vector<double>(n * n)};
    for (std::int64_t i = 0; i < n; i += 2) {
        for (std::int64_t j = 0; j < n; j += 2) {
            const double* value = &matrix.values[i / 2 * n + j];
            real.values[i * n + j] = real.values[(i + 1) * n + j + 1] = value[0];
            real.values[i * n + j + 1] = -value[1];
            real.values[(i + 1) * n + j] = value[1];
        }
    }
    return real;
}

class Rayleigh : public Task {
public:
    explicit Rayleigh(Invocation& owner) : Task(owner) {
        read_matrix();
        const Arguments& arguments = invocation.arguments;
        const std::int64_t rank = std::max<std::int64_t>(arguments.rank, 1);
        if (rank > n_) refuse("--rank ", rank, " is more than the ", n_, " eigenvalues of ", file_, '.');
        if (is_complex_ && (rank > 1 || !arguments.manifold.empty())) {
            refuse(file_,
                   " is complex, which allows only the one extreme eigenvalue. Leave out --rank and --manifold.");
        }
        if (is_complex_) std::visit([](auto& matrix) { matrix = as_real(matrix); }, matrix_);

        const std::int64_t n = is_complex_ ? 2 * n_ : n_;
        const std::string& given = arguments.manifold;
        if (given.find('(') != std::string::npos && arguments.rank == 0) {
            manifold = manifold_with_rows(invocation, given, n);
        } else {
            const char* implied = rank == 1 && n > 1 ? "sphere" : "grassmann";
            manifold = fit_manifold(invocation, given.empty() ? implied : given, {{n, rank}}, file_);
        }
    }

    void give_data(rimini_problem* problem) override {
        Matrix matrix = std::move(matrix_);
        if (const Sparse* sparse = std::get_if<Sparse>(&matrix)) {
            set_sparse(problem, "matrix", *sparse, file_);
        } else {
            Array& dense = std::get<Array>(matrix);
            transpose_each(dense.values, dense.shape[0], dense.shape[0], 1);
            set_dense(problem, "matrix", dense.shape[0], dense.values, file_);
        }
    }

    Json describe_data() const override {
        Json data;
        data.set("rows", n_);
        data.set("entries", entries_);
        return data;
    }

    Json describe_answer(rimini_problem* problem, const Point& x) const override {
        Json answer;
        answer.set("eigenvalues", result_of(problem, "eigenvalues", x).values);
        return answer;
    }

    Point read_point(const std::string& path) const override {
        if (!is_complex_) return Task::read_point(path);
        std::vector<double> pairs = open_beside(path).take_dense().array.values;
        return to_point({{std::ssize(pairs)}, false, pairs}, path);
    }

    // The eigenvectors are a point too, and of more use than any other basis of their span.
    void write_point(const std::string& path, rimini_problem* problem, const Point& x) const override {
        Array vectors = result_of(problem, "eigenvectors", x);
        vectors.shape = is_complex_ ? Shape{n_} : manifold.shape();
        vectors.is_complex = is_complex_;
        write_array(path, vectors);
    }

    void write_result(const std::string& name, const std::string& path, rimini_problem* problem,
                      const Point& x) const override {
        if (name == "eigenvectors") return write_point(path, problem, x);
        Task::write_result(name, path, problem, x);
    }

private:
    void read_matrix() {
        Source source = open_data();
        file_ = source.name();
        Shape shape;
        if (Sparse* sparse = source.sparse(); sparse != nullptr && invocation.arguments.columns.empty()) {
            shape = {sparse->rows, sparse->columns};
            entries_ = std::ssize(sparse->row);
            is_complex_ = sparse->is_complex;
            matrix_ = std::move(*sparse);
        } else {
            Array dense = source.take_dense(invocation.arguments.columns).array;
            shape = dense.shape;
            entries_ = value_count(shape);
            is_complex_ = dense.is_complex;
            matrix_ = std::move(dense);
        }
        if (shape.size() != 2 || shape[0] != shape[1]) {
            refuse(file_, shape.size() == 1 ? " is a vector of " : " has the shape ", describe(shape),
                   ", but rayleigh needs a square, symmetric matrix.");
        }
        n_ = shape[0];
    }

    std::string file_;
    Matrix matrix_;
    std::int64_t n_ = 0;
    std::int64_t entries_ = 0;
    bool is_complex_ = false;
};

}  // namespace

std::unique_ptr<Task> read_rayleigh(Invocation& invocation) { return std::make_unique<Rayleigh>(invocation); }

}  // namespace rimini::cli
