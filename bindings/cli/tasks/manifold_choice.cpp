#include "tasks/manifold_choice.hpp"

#include <algorithm>
#include <utility>

namespace rimini::cli {
namespace {

// The items of a spec's list, each in lower case and without spaces.
std::vector<std::string> items_in(const std::string& spec) {
    std::vector<std::string> items;
    int depth = 0;
    for (const char c : lower_case(spec)) {
        if (c == ')') --depth;
        if (depth == 1 && c == ',') {
            items.emplace_back();
        } else if (depth > 0 && c != ' ') {
            if (items.empty()) items.emplace_back();
            items.back() += c;
        }
        if (c == '(') ++depth;
    }
    return items;
}

// The required whole numbers that the spec gives neither by name nor by position.
std::vector<std::string> missing_sizes(const std::string& spec, const Json& options) {
    std::vector<std::string> given;
    std::size_t by_position = 0;
    for (const std::string& item : items_in(spec)) {
        const std::size_t end = item.find_first_of("=(");
        if (end != std::string::npos && item[end] == '=') {
            given.push_back(item.substr(0, end));
        } else {
            ++by_position;
        }
    }
    std::vector<std::string> missing;
    for (std::size_t i = by_position; i < options.keys().size(); ++i) {
        const std::string& name = options.keys()[i];
        const bool is_size = options[name]["required"].flag() && options[name]["type"].text() == "integer";
        if (is_size && std::find(given.begin(), given.end(), lower_case(name)) == given.end()) missing.push_back(name);
    }
    return missing;
}

std::string with_option(const std::string& spec, const std::string& option) {
    if (items_in(spec).empty()) return concat(name_in(spec), '(', option, ')');
    return concat(spec.substr(0, spec.rfind(')')), ", ", option, ')');
}

// Doubling and then bisection, so that no manifold much larger than the data is ever made.
template <class Make>
Manifold smallest_with_size(std::int64_t size, Make make) {
    const auto is_enough = [&](std::int64_t n) {
        try {
            return make(n).size() >= size;
        } catch (const BadInput&) {
            return false;  // below the option's minimum, or the spec is wrong: the last call tells
        }
    };
    std::int64_t low = 0;
    std::int64_t high = 1;
    while (high < size && !is_enough(high)) low = std::exchange(high, std::min(2 * high, size));
    while (high - low > 1) {
        const std::int64_t middle = (low + high) / 2;
        (is_enough(middle) ? high : low) = middle;
    }
    return make(high);
}

Manifold complete(Invocation& invocation, const std::string& spec, const PointForm& form) {
    const std::vector<std::string> missing =
        missing_sizes(spec, invocation.listing()["manifolds"][name_in(spec)]["options"]);
    if (missing.empty() || missing.size() > 2) return {invocation.context(), spec};

    std::string second;
    if (missing.size() == 2) {
        const std::int64_t rank = invocation.arguments.rank;
        if (rank == 0 && form.shape.size() < 2) {
            refuse("a point of ", name_in(spec),
                   " is a matrix, and a row of the file does not tell how many columns it "
                   "has. Give --rank P.");
        }
        second = concat(", ", missing[1], '=', rank > 0 ? rank : form.shape.back());
    }
    return smallest_with_size(value_count(form.shape) * (form.is_complex ? 2 : 1), [&](std::int64_t n) {
        return Manifold(invocation.context(), with_option(spec, concat(missing[0], '=', n, second)));
    });
}

bool holds_first_points(const Manifold& manifold, const Array& points) {
    constexpr std::int64_t most_points = 16;
    const std::int64_t count = std::min(points.shape[0], most_points);
    const auto first = points.values.begin();
    const std::vector<double> values = manifold.from_file_order({first, first + count * manifold.size()});
    for (std::int64_t i = 0; i < count; ++i) {
        if (rimini_manifold_check_point(manifold.get(), &values[i * manifold.size()]) < 0) return false;
    }
    return true;
}

}  // namespace

PointForm form_of_points(const Array& points) {
    return {points.shape.size() < 2 ? Shape{1} : Shape(points.shape.begin() + 1, points.shape.end()),
            points.is_complex};
}

Manifold fit_manifold(Invocation& invocation, const std::string& spec, const PointForm& form, const std::string& file) {
    Manifold manifold = complete(invocation, spec, form);
    if (!manifold.takes(form.shape, form.is_complex)) {
        refuse(file, " has the size ", describe(form.shape), form.is_complex ? " (complex)" : "",
               " for each point, but a point of ", manifold.spec(), " has the size ", describe(manifold.shape()),
               manifold.is_complex() ? " (complex)"
               : form.is_complex     ? " (real)"
                                     : "",
               ". The first axis counts the points; choose another --manifold, or columns with --columns.");
    }
    return manifold;
}

Manifold manifold_with_rows(Invocation& invocation, const std::string& spec, std::int64_t rows) {
    const Json& options = invocation.listing()["manifolds"][name_in(spec)]["options"];
    const std::vector<std::string> missing = missing_sizes(spec, options);
    const bool lacks_rows = missing.size() == 1 && missing[0] == options.keys()[0];
    return {invocation.context(), lacks_rows ? with_option(spec, concat(missing[0], '=', rows)) : spec};
}

std::vector<std::string> manifolds_that_fit(Invocation& invocation, const Array& points) {
    const PointForm form = form_of_points(points);
    std::vector<std::string> names;
    for (const std::string& name : invocation.listing()["manifolds"].keys()) {
        try {
            const Manifold manifold = fit_manifold(invocation, name, form, "");
            if (manifold.is_complex() == form.is_complex && holds_first_points(manifold, points)) names.push_back(name);
        } catch (const std::runtime_error&) {
            continue;  // it has no points of this form, or needs more than sizes
        }
    }
    return names;
}

}  // namespace rimini::cli
