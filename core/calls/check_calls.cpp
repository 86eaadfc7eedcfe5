// The calls that hand a problem or a manifold to a flow or a check plugin.
#include "calls/open_problem.hpp"
#include "calls/report_call.hpp"
#include "solver/solver.hpp"

using namespace rimini::core;
namespace kit = rimini::kit;

namespace {

void require_times(Index count, const double* times) {
    if (count < 0) fail(RIMINI_ERROR_ARGUMENT, "the count of times must not be negative, and is ", count);
    if (count > 0) require_finite("times", count, not_null(times, "times"));
    for (Index i = 0; i < count; ++i) {
        if (times[i] < 0) fail(RIMINI_ERROR_ARGUMENT, "times must not be negative, and time ", i, " is ", times[i]);
        if (i > 0 && times[i] < times[i - 1]) {
            fail(RIMINI_ERROR_ARGUMENT, "times must be sorted in increasing order, and time ", i, " (", times[i],
                 ") comes after ", times[i - 1]);
        }
    }
}

void integrate(const Problem& problem, const char* spec, const double* x0, Index count, const double* times,
               double* points, double* velocities) {
    const OpenProblem open(problem, [&] {
        not_null(spec, "spec");
        not_null(x0, "x0");
        require_times(count, times);
        if (count > 0) not_null(points, "points");
    });
    const kit::GeometryView m = open->geometry();
    const rimini_manifold_info& info = m.info();
    const Flow flow(parse_spec(spec), m.raw(), open.function());
    const kit::Point start = open.point("x0", x0);
    if (count == 0) return;
    kit::Block blocks(kit::checked_size(count, info.point_size));
    kit::Block tangents(kit::checked_size(count, info.tangent_size));
    double error = 0;
    call_plugin(flow.name(), [&] {
        return flow.operations().integrate(flow.self(), start.data(), count, times, blocks.data(), tangents.data(),
                                           &error);
    });
    if (!kit::all_finite(blocks.size(), blocks.data())) fail(RIMINI_CANNOT_EVALUATE);
    for (Index i = 0; i < count; ++i) {
        const kit::Point x = m.point_at(blocks.data() + i * info.point_size);
        std::copy_n(x.data(), info.size, points + i * info.size);
        if (velocities == nullptr) continue;
        m.to_ambient(x, m.tangent_at(tangents.data() + i * info.tangent_size), velocities + i * info.size);
    }
}

void run_check(const char* name, const char* options, rimini_subject subject, rimini_report& report) {
    const Context& context = Context::of(subject.geometry->host);
    const Plugin& plugin = context.registry.find(RIMINI_KIND_CHECK, name);
    const rimini_options given(with_options(name, options), plugin.options);
    subject.struct_size = sizeof subject;
    call_plugin(name, [&] { return plugin.table<rimini_check_table>().run(&context, &given, &subject, &report); });
}

void check_manifold(const Context& context, const std::string& spec, const char* options, rimini_report& report) {
    const Geometry geometry(context, spec);
    run_check("conformance", options, {0, geometry.raw(), nullptr, nullptr, nullptr, nullptr}, report);
}

Status check_derivative(const char* name, rimini_problem* problem, const char* options, const double* x,
                        rimini_report** out) {
    return create_report(out, [&](rimini_report& report) {
        const std::shared_ptr<Problem> object = object_of(problem, "problem");
        const OpenProblem open(*object, [] {});
        const std::optional<kit::Point> at = x != nullptr ? std::optional(open.point("x", x)) : std::nullopt;
        const rimini_subject subject{0,       open->geometry().raw(),    open.function(),
                                     nullptr, at ? at->data() : nullptr, nullptr};
        run_check(name, options, subject, report);
    });
}

}  // namespace

int32_t rimini_flow_integrate(rimini_problem* problem, const char* spec, const double* x0, int64_t count,
                              const double* times, double* points) {
    return api_call([&] { integrate(*object_of(problem, "problem"), spec, x0, count, times, points, nullptr); });
}

int32_t rimini_flow_velocities(rimini_problem* problem, const char* spec, const double* x0, int64_t count,
                               const double* times, double* points, double* velocities) {
    return api_call([&] {
        if (count > 0) not_null(velocities, "velocities");
        integrate(*object_of(problem, "problem"), spec, x0, count, times, points, velocities);
    });
}

int32_t rimini_flow_check(rimini_solver* solver, const char* options, const double* x0, rimini_report** out) {
    return rimini_flow_check_at(solver, options, x0, nullptr, out);
}

int32_t rimini_flow_check_at(rimini_solver* solver, const char* options, const double* x0, const double* minimizer,
                             rimini_report** out) {
    return create_report(out, [&](rimini_report& report) {
        const std::shared_ptr<Solver> object = object_of(solver, "solver");
        const Solver::Claim claim(*object, Solver::Claim::changing);
        const Manifold& manifold = object->problem().manifold();
        const OpenProblem open(object->problem(), [&] { not_null(x0, "x0"); });
        const std::optional<Geometry> approximate = object->recipe().approximate_geometry(manifold);
        const kit::Point start = open.point("x0", x0);
        const std::optional<kit::Point> best =
            minimizer != nullptr ? std::optional(open.point("the minimizer", minimizer)) : std::nullopt;
        const std::string algorithm = to_text(object->recipe().algorithm);
        run_check("flow_check", options,
                  {0, approximate ? approximate->raw() : open->geometry().raw(), open.function(), algorithm.c_str(),
                   start.data(), best ? best->data() : nullptr},
                  report);
    });
}

int32_t rimini_problem_check_gradient(rimini_problem* problem, const char* options, const double* x,
                                      rimini_report** out) {
    return check_derivative("gradient_check", problem, options, x, out);
}

int32_t rimini_problem_check_hessian(rimini_problem* problem, const char* options, const double* x,
                                     rimini_report** out) {
    return check_derivative("hessian_check", problem, options, x, out);
}

int32_t rimini_manifold_check(const rimini_manifold* manifold, const char* options, rimini_report** out) {
    return create_report(out, [&](rimini_report& report) {
        const std::shared_ptr<const Manifold> object = object_of(manifold, "manifold");
        check_manifold(object->context(), object->spec(), options, report);
    });
}

int32_t rimini_context_check_plugin(rimini_context* context, const char* path, rimini_report** out) {
    return create_report(out, [&](rimini_report& report) {
        const std::shared_ptr<Context> object = object_of(context, "context");
        rimini_report& passed = report.at("passed");
        rimini_report& manifolds = report.at("manifolds");
        passed.set_flag(true);
        Names names;
        for (const Plugin* plugin : object->registry.load(not_null(path, "path"))) {
            names.push_back(plugin->name);
            if (plugin->kind != RIMINI_KIND_MANIFOLD) continue;
            rimini_report& findings = manifolds.at(plugin->name);
            check_manifold(*object, plugin->example, nullptr, findings);
            const rimini_report* verdict = findings.find("passed");
            if (verdict == nullptr || verdict->numbers != std::vector{1.0}) passed.set_flag(false);
        }
        report.at("plugins").set_list(names);
    });
}
