#include "solver/methods.hpp"

namespace rimini::core {

Algorithm::Algorithm(const Spec& spec, const rimini_geometry* m, const rimini_function* f) {
    const Plugin& plugin = Context::of(m->host).registry.find(RIMINI_KIND_ALGORITHM, spec.name);
    require_suitable(plugin, kit::GeometryView(m));
    if (f->penalty != nullptr && (plugin.table<rimini_algorithm_table>().flags & RIMINI_ALGORITHM_PENALTY) == 0) {
        fail(RIMINI_ERROR_UNSUPPORTED, plugin.name,
             " cannot minimize a cost with a penalty; auto chooses one that can");
    }
    create(plugin, spec, m, f);
    if (table_.start == nullptr) table_.start = [](void* /*self*/, const double* /*x*/) { return RIMINI_OK; };
}

void Algorithm::require_suitable(const Plugin& plugin, const kit::GeometryView& geometry) {
    require_features(geometry, plugin.table<rimini_algorithm_table>().needs, plugin.name,
                     ". Add geometry=approximate to the solver's spec to use the retraction's stand-ins");
}

const char* Algorithm::choice() const {
    const char* chosen = table_.choice != nullptr ? table_.choice(self()) : nullptr;
    return chosen != nullptr ? chosen : name();
}

Flow::Flow(const Spec& spec, const rimini_geometry* m, const rimini_function* f) {
    const Plugin& plugin = Context::of(m->host).registry.find(RIMINI_KIND_FLOW, spec.name);
    require_features(kit::GeometryView(m), plugin.table<rimini_flow_table>().needs, plugin.name);
    if (f->penalty != nullptr)
        fail(RIMINI_ERROR_UNSUPPORTED, plugin.name, " needs a smooth cost, and this one has a penalty");
    create(plugin, spec, m, f);
}

}  // namespace rimini::core
