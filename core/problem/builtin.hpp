// An instance of a problem plugin with its data, and its evaluators.
#pragma once

#include "problem/source.hpp"

namespace rimini::core {

class Builtin {
public:
    Builtin(const Context& context, const std::string& manifold, std::string_view spec);
    ~Builtin();

    // Checks the name, the shape and the indices; the plugin checks the values. Only a shard may have no data.
    void set_data(std::string_view name, const rimini_data& data, bool may_be_empty);

    [[nodiscard]] const std::string& spec() const { return spec_; }
    [[nodiscard]] const Plugin& plugin() const { return *plugin_; }
    [[nodiscard]] void* self() const { return self_; }
    // The numbers in the largest array that was set.
    [[nodiscard]] Index amount_of_data() const { return amount_; }

private:
    Geometry geometry_;
    const Plugin* plugin_;
    std::string spec_;
    void* self_ = nullptr;
    Index amount_ = 0;
};

class BuiltinSource : public Source {
public:
    BuiltinSource(const Builtin& problem, const rimini_geometry* geometry);
    ~BuiltinSource() override;

    Status evaluate(const double* x, double* cost, double* gradient) override;
    Status hessian(const double* x, const double* v, double* product) override;
    Status precondition(const double* x, const double* v, double* product) override;
    double rounding() override;
    const void* extension(const char* name) override;
    bool initial_point(Index seed, double* coordinates) override;
    // The rows and columns, and the values unless x and `values` are null.
    std::pair<Index, Index> result(std::string_view name, const double* x, double* values);

private:
    const Plugin& plugin_;
    const rimini_problem_table& table_;
    void* evaluator_ = nullptr;
};

}  // namespace rimini::core
