// Ratings: a row of the matrix for each item and a column for each user, less the mean of the ratings that are fitted.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <unordered_map>
#include <utility>

#include "base/world.hpp"
#include "io/output.hpp"
#include "io/ratings.hpp"
#include "tasks/manifold_choice.hpp"
#include "tasks/task.hpp"

namespace rimini::cli {
namespace {

constexpr std::int64_t default_rank = 5;

// Takes the Nth, 2Nth, ... entries out of a matrix.
Sparse hold_out(Sparse& matrix, std::int64_t every) {
    Sparse held{matrix.rows, matrix.columns, false, {}, {}, {}};
    const auto split = [every](auto& all, auto& taken) {
        std::size_t kept = 0;
        for (std::size_t k = 0; k < all.size(); ++k) {
            if ((k + 1) % every == 0) {
                taken.push_back(all[k]);
            } else {
                all[kept++] = all[k];
            }
        }
        all.resize(kept);
    };
    split(matrix.row, held.row);
    split(matrix.column, held.column);
    split(matrix.values, held.values);
    return held;
}

// The columns of this rank, from first to last. Each rank gets about as many entries.
std::pair<std::int64_t, std::int64_t> own_columns(const Sparse& matrix) {
    if (world::ranks() == 1) return {0, matrix.columns};
    std::vector<std::int64_t> starts(matrix.columns + 1);
    for (const std::int64_t column : matrix.column) ++starts[column + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    const auto first_of = [&](std::int64_t rank) {
        return std::lower_bound(starts.begin(), starts.end(), starts.back() * rank / world::ranks()) - starts.begin();
    };
    const std::int64_t next = world::rank() + 1;
    return {first_of(world::rank()), next < world::ranks() ? first_of(next) : matrix.columns};
}

Sparse columns_of(Sparse matrix, std::int64_t first, std::int64_t last) {
    if (last - first == matrix.columns) return matrix;
    Sparse part{matrix.rows, last - first, false, {}, {}, {}};
    for (std::size_t k = 0; k < matrix.values.size(); ++k) {
        if (matrix.column[k] < first || matrix.column[k] >= last) continue;
        part.row.push_back(matrix.row[k]);
        part.column.push_back(matrix.column[k] - first);
        part.values.push_back(matrix.values[k]);
    }
    return part;
}

std::vector<std::string> numbered(const char* prefix, std::int64_t count) {
    std::vector<std::string> names;
    for (std::int64_t i = 1; i <= count; ++i) names.push_back(concat(prefix, i));
    return names;
}

class MatrixCompletion : public Task {
public:
    explicit MatrixCompletion(Invocation& owner) : Task(owner) {
        read();
        Sparse& entries = ratings_.entries;
        count_ = std::ssize(entries.values);
        const Arguments& arguments = invocation.arguments;
        if (count_ == 0) refuse(file_, " has no entries.");
        if (arguments.test_every > count_) {
            refuse("--test-every ", arguments.test_every, " holds out none of the ", count_, " ratings of ", file_,
                   '.');
        }
        if (arguments.test_every > 0) test_ = hold_out(entries, arguments.test_every);
        mean_ = std::accumulate(entries.values.begin(), entries.values.end(), 0.0) / std::ssize(entries.values);
        for (double& value : entries.values) value -= mean_;

        const std::string& given = arguments.manifold;
        if (given.find('(') != std::string::npos && arguments.rank == 0) {
            manifold = manifold_with_rows(invocation, given, entries.rows);
            return;
        }
        const std::int64_t rank = arguments.rank > 0 ? arguments.rank : default_rank;
        if (rank > entries.rows) {
            refuse("the rank ", rank, " is more than the ", entries.rows, " items of ", file_,
                   ". Give a smaller --rank.");
        }
        manifold = fit_manifold(invocation, given.empty() ? "grassmann" : given, {{entries.rows, rank}}, file_);
    }

    void give_data(rimini_problem* problem) override {
        std::tie(first_user_, last_user_) = own_columns(ratings_.entries);
        const Sparse own = columns_of(std::exchange(ratings_.entries, {}), first_user_, last_user_);
        set_sparse(problem, "entries", own, file_);
        if (!test_.values.empty()) set_sparse(problem, "queries", columns_of(test_, first_user_, last_user_), file_);
    }

    Json describe_data() const override {
        Json data;
        data.set("ratings", count_);
        data.set("users", std::ssize(ratings_.users));
        data.set("items", item_count());
        data.set("mean_rating", mean_);
        if (!test_.values.empty()) data.set("test_ratings", std::ssize(test_.values));
        return data;
    }

    Json describe_answer(rimini_problem* problem, const Point& x) const override {
        Json answer;
        if (test_.values.empty()) return answer;
        answer.set("test_rmse", test_error(predictions(problem, x)));
        answer.set("test_rmse_of_mean", test_error(std::vector<double>(test_.values.size(), mean_)));
        return answer;
    }

    Point read_point(const std::string& path) const override {
        Source source = open_beside(path);
        if (!source.is_text() || std::ssize(source.table().columns()) != rank() + 1) {
            return to_point(source.take_dense().array, path);
        }
        Table& table = source.table();
        std::unordered_map<std::string_view, std::int64_t> unread;
        for (std::int64_t i = 0; i < item_count(); ++i) unread.emplace(ratings_.items[i], i);
        Point x(manifold.size());
        while (table.next_row(true)) {
            const std::string id = cell_text(table.text(0));
            const auto item = unread.find(without_formula_guard(id));
            if (item == unread.end()) {
                refuse(table.place(table.line(), 0), ": the item ", in_quotes(id), " is repeated, or is not in ", file_,
                       '.');
            }
            for (std::int64_t j = 0; j < rank(); ++j) x[j * item_count() + item->second] = table.number(j + 1);
            unread.erase(item);
        }
        if (!unread.empty())
            refuse(path, " has no row for the item ", in_quotes(unread.begin()->first), " of ", file_, '.');
        return x;
    }

    void write_point(const std::string& path, rimini_problem* /*problem*/, const Point& x) const override {
        write_factors(path, manifold.to_array(x).values, "item", ratings_.items);
    }

    void write_result(const std::string& name, const std::string& path, rimini_problem* problem,
                      const Point& x) const override {
        if (name == "predictions") {
            const std::vector<double> predicted = predictions(problem, x);
            return world::on_first_rank([&] { write_predictions(path, predicted); });
        }
        std::vector<double> factors;
        world::together([&] {
            Array w = result_of(problem, name, x);
            transpose_each(w.values, w.shape[0], w.shape[1], 1);
            factors.resize(ratings_.users.size() * rank());
            std::copy(w.values.begin(), w.values.end(), factors.begin() + first_user_ * rank());
        });
        world::sum(factors);
        world::on_first_rank([&] { write_factors(path, std::move(factors), "user", ratings_.users); });
    }

private:
    std::int64_t item_count() const { return std::ssize(ratings_.items); }
    std::int64_t rank() const { return manifold.size() / item_count(); }

    void read() {
        Source source = open_data();
        file_ = source.name();
        Sparse* sparse = source.sparse();
        if (sparse == nullptr) {
            Table& table = source.table();
            const ColumnList columns = rating_columns(table, invocation.arguments.columns);
            ratings_ = read_ratings(table, columns);
            return;
        }
        if (sparse->is_complex) refuse(file_, " is complex, but ratings are real.");
        if (!invocation.arguments.columns.empty()) refuse(file_, " is a sparse matrix. Leave out --columns.");
        ratings_ = {{}, numbered("", sparse->rows), numbered("", sparse->columns)};
        ratings_.entries = std::move(*sparse);
    }

    std::vector<double> predictions(rimini_problem* problem, const Point& x) const {
        std::vector<double> values;
        world::together([&] {
            const std::vector<double> own = result_of(problem, "predictions", x).values;
            auto next = own.begin();
            for (const std::int64_t user : test_.column) {
                values.push_back(user >= first_user_ && user < last_user_ ? mean_ + *next++ : 0);
            }
        });
        world::sum(values);
        return values;
    }

    double test_error(const std::vector<double>& predicted) const {
        double sum = 0;
        for (std::size_t k = 0; k < predicted.size(); ++k) sum += std::pow(predicted[k] - test_.values[k], 2);
        return std::sqrt(sum / std::ssize(predicted));
    }

    void write_factors(const std::string& path, std::vector<double> by_rows, const char* kind,
                       const std::vector<std::string>& ids) const {
        Labels labels{numbered("factor_", rank()), {ids}};
        labels.header.insert(labels.header.begin(), kind);
        write_array(path, {{std::ssize(ids), rank()}, false, std::move(by_rows)}, labels);
    }

    void write_predictions(const std::string& path, const std::vector<double>& predicted) const {
        Array table{{std::ssize(predicted), 2}, false, {}};
        Labels labels{{"user", "item", "value", "prediction"}, std::vector<std::vector<std::string>>(2)};
        for (std::size_t k = 0; k < predicted.size(); ++k) {
            labels.ids[0].push_back(ratings_.users[test_.column[k]]);
            labels.ids[1].push_back(ratings_.items[test_.row[k]]);
            table.values.insert(table.values.end(), {test_.values[k], predicted[k]});
        }
        write_array(path, table, labels);
    }

    std::string file_;
    Ratings ratings_;
    Sparse test_;
    std::int64_t count_ = 0;
    double mean_ = 0;
    std::int64_t first_user_ = 0;  // this rank's columns
    std::int64_t last_user_ = 0;
};

}  // namespace

std::unique_ptr<Task> read_matrix_completion(Invocation& invocation) {
    return std::make_unique<MatrixCompletion>(invocation);
}

}  // namespace rimini::cli
