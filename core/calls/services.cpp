#include "calls/services.hpp"

#include "host/random.hpp"
#include "report.hpp"
#include "solver/minimizer.hpp"

namespace rimini::core {
namespace {

template <class Made, class Face, class... Arguments>
void hand_over(const Face** out, const Arguments&... arguments) {
    *not_null(out, "out") = (new Made(arguments...))->raw();
}

template <class Edit>
Status edit_report(rimini_report* report, const char* name, const Edit& edit) {
    return guarded([&] { edit(not_null(report, "report")->at(not_null(name, "name"))); });
}

constexpr void add_basics(rimini_host& host) {
    host.fail = [](const rimini_host*, Status status, const char* message) { return record_error(status, message); };
    host.last_error = [](const rimini_host*) { return last_error(); };
    host.log = [](const rimini_host* self, const char* message) {
        guarded([&] { Context::of(self).write_log(message != nullptr ? message : ""); });
    };
    host.option_count = [](const rimini_options* options, const char* name) { return options->count(name); };
    host.option_number = [](const rimini_options* options, const char* name) { return options->number(name); };
    host.option_text = [](const rimini_options* options, const char* name, std::int32_t index) {
        const OptionValue* value = options->value(name, index);
        return value != nullptr ? value->text.c_str() : nullptr;
    };
    host.random_normal = [](const rimini_host*, Index seed, Index count, double* values) {
        fill_normal(seed, count, values);
    };
    host.parallel_for = [](const rimini_host* self, Index count, ThreadPool::Task task, void* argument) {
        Context::of(self).pool.run(count, task, argument);
    };
    host.import_point = [](const rimini_geometry* m, const char* what, const double* coordinates, double* x) {
        return guarded([&] { import_point(kit::GeometryView(m), what, coordinates, x); });
    };
    host.module = [](const rimini_host* self, const char* name) {
        const void* table = nullptr;
        guarded([&] { table = Context::of(self).find_module(name); });
        return table;
    };
}

constexpr void add_instances(rimini_host& host) {
    using M = const rimini_geometry*;
    using F = const rimini_function*;
    host.create_geometry = [](const rimini_host* self, const char* spec, M* out) {
        return guarded([&] { hand_over<Geometry>(out, Context::of(self), not_null(spec, "spec")); });
    };
    host.create_algorithm = [](const rimini_host*, const char* spec, M m, F f, const rimini_algorithm** out) {
        return guarded([&] { hand_over<Algorithm>(out, parse_spec(not_null(spec, "spec")), m, f); });
    };
    host.create_minimizer = [](const rimini_host*, const char* spec, M m, F f, const rimini_minimizer** out) {
        return guarded([&] { hand_over<Minimizer>(out, not_null(spec, "spec"), m, f); });
    };
    host.create_flow = [](const rimini_host*, const char* spec, M m, F f, const rimini_flow** out) {
        return guarded([&] { hand_over<Flow>(out, parse_spec(not_null(spec, "spec")), m, f); });
    };
    host.release = [](const rimini_host*, const void* instance) {
        if (instance != nullptr) delete owner_of(instance);
    };
}

constexpr void add_reporting(rimini_host& host) {
    host.report_number = [](rimini_report* report, const char* name, double value) {
        return edit_report(report, name, [&](rimini_report& node) { node.set_number(value); });
    };
    host.report_flag = [](rimini_report* report, const char* name, std::int32_t value) {
        return edit_report(report, name, [&](rimini_report& node) { node.set_flag(value != 0); });
    };
    host.report_text = [](rimini_report* report, const char* name, const char* value) {
        return edit_report(report, name, [&](rimini_report& node) { node.set_text(not_null(value, "value")); });
    };
    host.report_series = [](rimini_report* report, const char* name, Index count, const double* values) {
        return edit_report(report, name, [&](rimini_report& node) { node.set_series(count, values); });
    };
}

constexpr rimini_host services = [] {
    rimini_host host{};
    host.struct_size = sizeof host;
    add_basics(host);
    add_instances(host);
    add_reporting(host);
    return host;
}();

}  // namespace

const rimini_host& host_services() { return services; }

}  // namespace rimini::core
