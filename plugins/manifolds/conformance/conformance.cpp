// The conformance suite: which identities there are, what each needs, and the report.
#include <rimini/kit/check.hpp>

#include <set>

#include "identities.hpp"

namespace rimini::conformance {
namespace {

constexpr Index needs_exp = RIMINI_HAS_EXP;
constexpr Index needs_log = RIMINI_HAS_LOG;
constexpr Index needs_transport = RIMINI_HAS_TRANSPORT;

struct Identity {
    const char* name;
    Test* test;
    const char* statement;
    // It is skipped once this one has failed, so that one fault gives one failure. Empty for the first.
    std::string_view builds_on;
    Index least_dimension = 1;
    Index needs = 0;
    bool takes_steps = true;
};

constexpr Identity identities[] = {
    {"point_projection", point_projection, "project_point keeps points, and mends and reports small defects", "", 0, 0,
     false},
    {"tangent_projection", tangent_projection, "project_tangent is a linear projection, which to_ambient undoes",
     "point_projection", 1, 0, false},
    {"dimension", dimension, "the declared dimension is the rank of project_tangent", "tangent_projection", 0, 0,
     false},
    {"metric", metric, "inner is symmetric, linear and positive", "tangent_projection", 1, 0, false},
    {"retraction_order", retraction_order, "retract stays on the manifold, and starts with the given velocity",
     "metric"},
    {"point_cache", point_cache, "a point from a step acts like the same coordinates given afresh", "retraction_order"},
    {"zero_step", zero_step, "steps, logs and transports of length zero change nothing", "retraction_order", 0},
    {"overflow", overflow, "a step that is far too long is not an error", "retraction_order"},
    {"inverse_retraction", inverse_retraction, "inverse_retract undoes retract to first order", "retraction_order"},
    {"vector_transport", vector_transport, "vector transports are linear, tangent and continuous", "point_cache"},
    {"gradient_conversion", gradient_conversion, "the converted gradient represents the slope in the metric",
     "retraction_order"},
    {"hessian_conversion", hessian_conversion, "the converted Hessian is the covariant derivative of the gradient",
     "gradient_conversion", 1, RIMINI_HAS_HESSIAN_CONVERSION},
    {"exp_geodesic", exp_geodesic, "exp follows the geodesics of the metric", "point_cache", 1, needs_exp},
    {"exp_log", exp_log, "exp and log undo each other", "exp_geodesic", 1, needs_exp | needs_log},
    {"distance", distance, "distance is symmetric, and is the length of the log", "exp_log", 1, needs_log},
    {"short_distances", short_distances, "log and distance keep their accuracy for nearby points", "distance", 1,
     needs_log},
    {"transport_isometric", transport_isometric, "transport keeps lengths and angles", "point_cache", 1,
     needs_transport},
    {"transport_parallel", transport_parallel, "transport has no covariant derivative along the geodesic",
     "exp_geodesic", 1, needs_exp | needs_transport},
    {"fused", fused, "prepared and fused steps equal the operations that they are made of", "point_cache"},
    {"batched", batched, "operations on several points or tangents equal those on one at a time", "retraction_order"},
    {"curvature", curvature, "the measured sectional curvatures lie within the declared bounds", "exp_geodesic", 2},
};

class Suite {
public:
    Suite(const Options& options, const rimini_geometry* m, const Findings& findings)
        : probe_(m, options.integer("seed")),
          sites_(options.integer("samples")),
          blank_(options.number("tolerance"), options.number("difference_tolerance")),
          findings_(findings) {}

    void run() {
        for (const Identity& identity : identities) {
            try {
                require_applicable(identity);
                judge(identity, compare_at_all_sites(identity));
            } catch (const NotApplicable& skip) {
                record(identity, "skipped", skip.reason);
            } catch (const Error& error) {
                if (error.status() == RIMINI_ERROR_MEMORY) throw;
                record_failure(identity, error.what());
            }
        }
        findings_.flag("passed", failures_.empty());
        findings_.text("message", failures_.empty() ? "every identity that applies holds" : "failed: " + failures_);
    }

private:
    void require_applicable(const Identity& identity) {
        if (unsound_.contains(identity.builds_on)) {
            unsound_.insert(identity.name);
            throw NotApplicable{text("it builds on ", identity.builds_on, ", which did not pass")};
        }
        constexpr std::pair<Index, const char*> operations[] = {{needs_exp, "exp"},
                                                                {needs_log, "log"},
                                                                {needs_transport, "transport"},
                                                                {RIMINI_HAS_HESSIAN_CONVERSION, "convert_hessian"}};
        for (const auto& [feature, name] : operations) {
            if ((identity.needs & feature) != 0 && !probe_.has(feature)) {
                throw NotApplicable{text("the manifold has no ", name)};
            }
        }
        if (probe_.info().dimension < identity.least_dimension) {
            throw NotApplicable{text("the manifold has dimension ", probe_.info().dimension)};
        }
    }

    Comparisons compare_at_all_sites(const Identity& identity) {
        Comparisons comparisons = blank_;
        for (Site& site : sites_) {
            if (site.x.empty()) site.x = probe_.random_point();
            if (identity.takes_steps) site.choose_tangents(probe_);
            identity.test(probe_, site, comparisons);
        }
        return comparisons;
    }

    void judge(const Identity& identity, const Comparisons& comparisons) {
        const auto [fault, error, tolerance] = comparisons.worst();
        findings_.number(key(identity, "error"), error);
        findings_.number(key(identity, "tolerance"), tolerance);
        std::string measured;
        if (const auto& range = comparisons.range()) {
            findings_.number(key(identity, "measured_min"), range->least);
            findings_.number(key(identity, "measured_max"), range->most);
            measured = text("; measured ", range->name, " ", range->least);
            if (text(range->most) != text(range->least)) measured += text(" to ", range->most);
        }
        if (error <= tolerance) {
            record(identity, "passed", identity.statement + measured);
        } else {
            record_failure(identity, text(fault, " (error ", error, ", allowed ", tolerance, measured, ")"));
        }
    }

    void record_failure(const Identity& identity, const std::string& message) {
        record(identity, "failed", message);
        unsound_.insert(identity.name);
        failures_ += text(failures_.empty() ? "" : ", ", identity.name);
    }

    void record(const Identity& identity, const char* verdict, const std::string& message) const {
        findings_.text(key(identity, "verdict"), verdict);
        findings_.text(key(identity, "message"), message);
    }

    static std::string key(const Identity& identity, const char* field) {
        return text("identities.", identity.name, ".", field);
    }

    Probe probe_;
    std::vector<Site> sites_;
    Comparisons blank_;
    const Findings& findings_;
    std::set<std::string_view> unsound_;
    std::string failures_;
};

void run(const Options& options, const rimini_subject& subject, const Findings& findings) {
    findings.text("manifold", subject.geometry->spec);
    Suite(options, subject.geometry, findings).run();
}

Plugin conformance() {
    return checker<run>(
        {"conformance",
         "Tests a manifold's operations against each other and against its metric, at random points.",
         nullptr,
         {integer("seed", "Chooses the random points and tangents.", 0).by_default("0"),
          integer("samples", "How many points to test at.", 1, 10000).by_default("4"),
          positive("tolerance", "The relative error allowed where two sides should agree up to rounding.")
              .by_default("1e-9"),
          positive("difference_tolerance", "The relative error allowed where one side is a finite difference.")
              .by_default("1e-5")}});
}

}  // namespace
}  // namespace rimini::conformance

RIMINI_EXPORT(rimini::conformance::conformance())
