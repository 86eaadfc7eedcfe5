// Means and medians: the first axis of the file counts the points.
#include <algorithm>
#include <cmath>
#include <utility>

#include "base/world.hpp"
#include "io/output.hpp"
#include "tasks/degrees.hpp"
#include "tasks/manifold_choice.hpp"
#include "tasks/task.hpp"

namespace rimini::cli {
namespace {

// Removes the last column of a matrix, and returns it.
std::vector<double> split_off_last_column(Rows& rows) {
    std::vector<double>& values = rows.array.values;
    const std::size_t width = rows.array.shape[1]--;
    std::vector<double> last;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        if (i % width == width - 1) {
            last.push_back(values[i]);
        } else {
            values[kept++] = values[i];
        }
    }
    values.resize(kept);
    return last;
}

class Mean : public Task {
public:
    explicit Mean(Invocation& owner) : Task(owner), in_degrees_(owner.arguments.lat_lon) {
        read_points();
        if (!invocation.arguments.weights.empty() && weights_.empty()) read_weights(invocation.arguments.weights);
        manifold = fit_manifold(invocation, manifold_spec(), form_of_points(points_), file_);
    }

    void give_data(rimini_problem* problem) override {
        if (world::ranks() > 1) keep_share();
        const std::vector<double> values = manifold.from_file_order(std::move(points_.values));
        try {
            set_dense(problem, "points", manifold.size(), values, file_);
        } catch (const BadInput& refusal) {
            explain(refusal.what(), values);
        }
        if (!weights_.empty()) set_dense(problem, "weights", std::ssize(weights_), weights_, "--weights");
    }

    Json describe_data() const override {
        Json data;
        data.set("points", count());
        if (!header_.empty()) data.set("columns", header_);
        return data;
    }

    Json describe_answer(rimini_problem* /*problem*/, const Point& x) const override {
        Json answer;
        if (in_degrees_) {
            const auto [latitude, longitude] = to_degrees(x, eastwards_);
            answer.set("latitude", latitude);
            answer.set("longitude", longitude);
        }
        const Array point = manifold.to_array(x);
        if (const Shape& shape = point.shape; shape.size() == 2 && shape[0] == shape[1]) {
            double trace = 0;
            for (std::int64_t i = 0; i < shape[0]; ++i) trace += x[i * (shape[0] + 1) * point.doubles_per_value()];
            answer.set("trace", trace);
        }
        answer.set("point", nested(point));
        return answer;
    }

    Point read_point(const std::string& path) const override {
        Rows rows = open_beside(path).take_dense();
        if (!in_degrees_ || rows.array.values.size() != 2) return to_point(std::move(rows.array), path);
        // As one row of text, it is checked like the data.
        rows.array.shape = {2};
        Source row({path, write_csv(rows.array, {rows.header.size() == 2 ? rows.header : degree_names(), {}})}, {},
                   invocation.notes);
        const ColumnList columns = degree_columns(row.table(), {}, {});
        return from_degrees(row.table().read_numbers(columns), row.table(), columns).values;
    }

    void write_point(const std::string& path, rimini_problem* /*problem*/, const Point& x) const override {
        if (in_degrees_) {
            const auto [latitude, longitude] = to_degrees(x, eastwards_);
            write_array(path, {{2}, false, {latitude, longitude}}, {header_.empty() ? degree_names() : header_, {}});
        } else {
            write_array(path, manifold.to_array(x), manifold.shape().size() == 1 ? Labels{header_, {}} : Labels{});
        }
    }

private:
    static std::vector<std::string> degree_names() { return {"latitude", "longitude"}; }

    std::int64_t count() const { return points_.shape[0]; }

    // A run of points. One with no weight at all adds nothing, and the library would take it for a mistake.
    void keep_share() {
        first_ = count() * world::rank() / world::ranks();
        std::int64_t last = count() * (world::rank() + 1) / world::ranks();
        const auto is_zero = [](double weight) { return weight == 0; };
        if (!std::all_of(weights_.begin(), weights_.end(), is_zero) &&
            std::all_of(weights_.begin() + first_, weights_.begin() + last, is_zero)) {
            last = first_;
        }
        const auto keep = [&](auto& all, std::int64_t each) {
            if (!all.empty()) all = std::decay_t<decltype(all)>(all.begin() + first_ * each, all.begin() + last * each);
        };
        keep(points_.values, manifold.size());
        keep(weights_, 1);
        keep(lines_, 1);
    }

    void read_points() {
        Source source = open_data();
        file_ = source.name();
        if (source.is_text() || in_degrees_ || !invocation.arguments.columns.empty()) {
            read_rows(source.table());
            return;
        }
        points_ = source.take_dense().array;
        if (points_.shape.empty()) points_.shape = {1};
    }

    void read_rows(Table& table) {
        const Arguments& arguments = invocation.arguments;
        ColumnList weight_column;
        if (const auto found = arguments.weights.empty() ? std::nullopt : table.find(arguments.weights)) {
            weight_column = {*found};
        }
        const ColumnList columns = in_degrees_                 ? degree_columns(table, arguments.columns, weight_column)
                                   : arguments.columns.empty() ? table.data_columns(weight_column)
                                                               : table.select(arguments.columns);
        ColumnList wanted = columns;
        wanted.insert(wanted.end(), weight_column.begin(), weight_column.end());
        Rows rows = table.read_numbers(wanted);
        if (!weight_column.empty()) weights_ = split_off_last_column(rows);
        for (std::size_t i = 0; i < weights_.size(); ++i) {
            if (weights_[i] < 0)
                refuse(table.place(rows.lines[i], wanted.back()), ": the weight ", weights_[i], " is negative.");
        }
        eastwards_ = in_degrees_ && counts_eastwards(rows);
        points_ = in_degrees_ ? from_degrees(rows, table, columns) : std::move(rows.array);
        lines_ = std::move(rows.lines);
        header_ = table.header(columns);
    }

    void read_weights(const std::string& path) {
        if (!file_exists(path))
            refuse("--weights ", in_quotes(path), " is neither a column of ", file_, " nor a file.");
        Array weights = open_beside(path).take_dense().array;
        if (squeezed(weights.shape) != Shape{count()} || weights.is_complex) {
            refuse(path, " holds ", describe(squeezed(weights.shape)), " values, but ", count(),
                   " real weights are needed, one for each point of ", file_, '.');
        }
        weights_ = std::move(weights.values);
    }

    const char* hint_at_degrees() const {
        const auto is_latitude = [](const std::string& name) { return lower_case(name).starts_with("lat"); };
        const bool may_be =
            form_of_points(points_).shape == Shape{2} || std::any_of(header_.begin(), header_.end(), is_latitude);
        return may_be ? " Latitudes and longitudes need --lat-lon." : "";
    }

    std::string manifold_spec() {
        const std::string& given = invocation.arguments.manifold;
        if (in_degrees_ && !given.empty() && name_in(given) != "sphere") {
            refuse("--lat-lon gives points of the sphere, not of ", given, ". Leave out --manifold.");
        }
        if (!given.empty()) return given;
        if (in_degrees_) return "sphere";

        // Any rows of numbers lie in euclidean space, so that says nothing of what the user meant.
        const std::vector<std::string> names = manifolds_that_fit(invocation, points_);
        if (names.size() != 1 || names[0] == "euclidean") {
            refuse("say with --manifold NAME where the points of ", file_, " lie. ",
                   names.empty() ? "`rimini list manifolds` shows the names" : "They would fit " + join(names, ", "),
                   '.', hint_at_degrees());
        }
        invocation.notes.push_back(
            concat("the manifold is ", names[0], ", the only one that the points of ", file_, " fit."));
        return names[0];
    }

    // The library counts points; the user needs the line, and perhaps another manifold.
    [[noreturn]] void explain(std::string message, const std::vector<double>& values) const {
        std::int64_t i = 0;
        const std::int64_t own = std::ssize(values) / manifold.size();
        while (i < own && rimini_manifold_check_point(manifold.get(), &values[i * manifold.size()]) >= 0) ++i;
        const std::string named = concat("point ", i, ' ');
        if (const std::size_t place = message.find(named, file_.size()); place != std::string::npos) {
            message.replace(place, named.size(), concat("point ", first_ + i, ' '));
            if (i < std::ssize(lines_)) message.insert(file_.size(), concat(", line ", lines_[i]));
        }
        if (first_ + i == 0 && own > 0) {
            Array points = manifold.to_array(values);
            points.shape = points_.shape;
            points.shape[0] = own;
            points.is_complex = points_.is_complex;
            std::vector<std::string> others = manifolds_that_fit(invocation, points);
            std::erase(others, name_in(manifold.spec()));
            if (!others.empty()) message += concat(" The points would fit --manifold ", join(others, " or "), '.');
            message += hint_at_degrees();
        }
        throw BadInput(message);
    }

    bool in_degrees_;
    bool eastwards_ = false;
    std::string file_;
    Array points_;
    std::int64_t first_ = 0;  // of this rank's share
    std::vector<double> weights_;
    std::vector<std::int64_t> lines_;
    std::vector<std::string> header_;
};

}  // namespace

std::unique_ptr<Task> read_mean(Invocation& invocation) { return std::make_unique<Mean>(invocation); }

}  // namespace rimini::cli
