// The C API with owning handles and exceptions.
#pragma once

#include <rimini/rimini.h>

#include <memory>
#include <string>
#include <vector>

#include "base/json.hpp"
#include "io/array.hpp"

namespace rimini::cli {

// The library leaves it out, so that its sentences can be joined.
std::string with_full_stop(const std::string& sentence);

// Throws the library's sentence for a negative status: as BadInput, unless the computation itself failed.
std::int64_t check(std::int64_t status, const std::string& prefix = "");

struct Destroy {
    void operator()(rimini_context* handle) const { rimini_context_destroy(handle); }
    void operator()(rimini_manifold* handle) const { rimini_manifold_destroy(handle); }
    void operator()(rimini_problem* handle) const { rimini_problem_destroy(handle); }
    void operator()(rimini_solver* handle) const { rimini_solver_destroy(handle); }
    void operator()(rimini_report* handle) const { rimini_report_destroy(handle); }
};

template <class T>
using Handle = std::unique_ptr<T, Destroy>;

// Calls a function whose last argument receives a new handle.
template <class T, class Call, class... Inputs>
Handle<T> create(Call call, Inputs... inputs) {
    T* handle = nullptr;
    check(call(inputs..., &handle));
    return Handle<T>(handle);
}

template <class Call, class... Inputs>
Json report_of(Call call, Inputs... inputs) {
    return Json::parse(rimini_report_json(create<rimini_report>(call, inputs...).get()));
}

// In the library's layout: column-major.
using Point = std::vector<double>;

// Files hold matrices by rows and the library by columns; the conversions are here.
class Manifold {
public:
    Manifold() = default;
    Manifold(rimini_context* context, std::string spec);

    const rimini_manifold* get() const { return handle_.get(); }
    const std::string& spec() const { return spec_; }
    std::int64_t size() const { return rimini_manifold_size(get()); }
    bool is_complex() const { return is_complex_; }
    // Of a point in a file: slices, rows and columns, without the axes of length 1.
    Shape shape() const;

    // Whether a point may come in this form: its own shape, or flattened.
    bool takes(const Shape& shape, bool is_complex) const;
    // Of any number of points, one after another.
    std::vector<double> from_file_order(std::vector<double> values) const;
    // The way back. The array has the shape of one point.
    Array to_array(std::vector<double> values) const;

private:
    Handle<rimini_manifold> handle_;
    std::string spec_;
    std::int64_t rows_ = 0;
    std::int64_t columns_ = 0;
    std::int64_t slices_ = 0;
    bool is_complex_ = false;
};

// "rayleigh" of " Rayleigh(which=smallest)"
std::string name_in(const std::string& spec);

// One of a problem's results, as a matrix by rows.
Array result_of(rimini_problem* problem, const std::string& name, const Point& x);

void set_dense(rimini_problem* problem, const std::string& name, std::int64_t rows, const std::vector<double>& values,
               const std::string& file);
void set_sparse(rimini_problem* problem, const std::string& name, const Sparse& matrix, const std::string& file);

}  // namespace rimini::cli
