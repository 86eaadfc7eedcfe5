// Instances of the plugins that work on a function: algorithms and flows.
#pragma once

#include "geometry/geometry.hpp"

namespace rimini::core {

template <class Face, class Table>
class Method : public Instance {
public:
    ~Method() override {
        if (created_ && table_.destroy != nullptr) table_.destroy(self());
    }

    [[nodiscard]] const Face* raw() const { return &facade_.face; }
    [[nodiscard]] const Table& operations() const { return table_; }
    [[nodiscard]] void* self() const { return facade_.face.self; }
    [[nodiscard]] const char* name() const { return facade_.face.name; }

protected:
    void create(const Plugin& plugin, const Spec& spec, const rimini_geometry* m, const rimini_function* f) {
        const rimini_options options(spec, plugin.options);
        table_ = plugin.table<Table>();
        Face& face = facade_.face;
        face.operations = &table_;
        face.name = plugin.name.c_str();
        call_plugin(plugin.name, [&] { return table_.create(m->host, &options, m, f, &face.self); });
        created_ = true;
    }

    Table table_{};

private:
    Facade<Face> facade_{this};
    bool created_ = false;
};

class Algorithm : public Method<rimini_algorithm, rimini_algorithm_table> {
public:
    Algorithm(const Spec& spec, const rimini_geometry* m, const rimini_function* f);

    // Refuses a manifold that lacks what the algorithm needs.
    static void require_suitable(const Plugin& plugin, const kit::GeometryView& geometry);
    // For an algorithm that only chooses another, that one's name.
    [[nodiscard]] const char* choice() const;
};

class Flow : public Method<rimini_flow, rimini_flow_table> {
public:
    Flow(const Spec& spec, const rimini_geometry* m, const rimini_function* f);
};

}  // namespace rimini::core
