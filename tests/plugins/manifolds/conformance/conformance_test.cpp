// The suite against manifolds that this program registers: a sound one, and the same with one fault at a time.
#include <rimini/kit/manifold.hpp>

#include "support/harness.hpp"

namespace {

using namespace rimini::kit;
using harness::contains;
using harness::Manifold;
using harness::Report;

// The fault that the next operations have.
std::string planted;

// A sphere of any radius, written as plainly as a newcomer would. A point caches 1 / radius^2.
class Globe {
public:
    Globe(const Options& options, rimini_manifold_info& info)
        : n_(options.integer("n")), radius_(options.number("radius")), bare_(options.integer("bare") == 1), aim_(n_) {
        info.size = n_;
        info.point_size = n_ + 1;
        info.dimension = planted == "dimension" ? n_ : n_ - 1;
        info.curvature_min = (planted == "curvature_min" ? 1.05 : 1) / (radius_ * radius_);
        info.curvature_max = (planted == "curvature_max" ? 0.95 : 1) / (radius_ * radius_);
        if (planted == "curvature_min") info.curvature_max = infinity;
        if (planted == "curvature_max") info.curvature_min = 0;
    }

    void adjust(rimini_manifold_table& table) const {
        if (!bare_) return;
        table.exp = nullptr;
        table.log = nullptr;
        table.distance = nullptr;
        table.transport = nullptr;
        table.carry_geodesic = nullptr;
        table.convert_hessian = nullptr;
    }

    void project_point(double* x, double* defect) const {
        const double length = norm(n_, x);
        *defect = planted == "hidden defect" ? 0 : std::abs(length / radius_ - 1);
        scale(n_, radius_ / length, x);
        x[n_] = 1 / (radius_ * radius_);
    }

    void project_tangent(const double* x, const double* ambient, double* v) const {
        std::copy_n(ambient, n_, v);
        add_scaled(n_, (planted == "half projection" ? -0.5 : -1) * x[n_] * dot(n_, x, ambient), x, v);
    }

    void inner(const double* /*x*/, const double* u, Index count, const double* tangents, double* products) const {
        for (Index j = 0; j < count; ++j) {
            const double* v = tangents + j * n_;
            products[j] = dot(n_, u, v) + (planted == "skew metric" ? u[0] * v[1] - u[1] * v[0] : 0);
        }
    }

    void inverse_retract(const double* x, const double* y, double* v) const {
        project_tangent(x, y, v);
        if (planted == "backward inverse") scale(n_, -1, v);
    }

    void vector_transport(const double* /*x*/, const double* y, Index count, double* tangents) const {
        if (planted == "no projection") return;
        for (Index j = 0; j < count; ++j) add_scaled(n_, -along(y, tangents + j * n_), y, tangents + j * n_);
    }

    // Of first order only: the path speeds up along v.
    void retract(const double* x, const double* v, double t, double* y) const {
        if (planted == "overflow error" && std::abs(t) > 1e6) fail(RIMINI_ERROR_NUMERICAL, "the step is too long");
        const double stretch = planted == "retraction speed" ? 1.01 * t : t + t * t * v[0] / radius_ / 4;
        for (Index i = 0; i < n_; ++i) y[i] = x[i] + stretch * v[i];
        if (planted != "retraction off") scale(n_, radius_ / norm(n_, y), y);
        y[n_] = x[n_];
    }

    void exp(const double* x, const double* v, double t, double* y) const {
        const double speed = norm(n_, v) / radius_;
        const double angle = planted == "retraction as exp" ? std::atan(t * speed) : t * speed;
        const double reach = speed == 0 && planted != "zero over zero" ? 0 : std::sin(angle) / speed;
        for (Index i = 0; i < n_; ++i) y[i] = std::cos(angle) * x[i] + reach * v[i];
        if (planted != "stale cache") y[n_] = x[n_];
    }

    void log(const double* x, Index count, const double* points, double* tangents) const {
        for (Index j = 0; j < count; ++j) {
            double* v = tangents + j * n_;
            const double angle = bearing(x, points + (planted == "first point only" ? 0 : j * (n_ + 1)), v);
            scale(n_, planted == "short log" ? std::sin(angle) : angle, v);
        }
    }

    void distance(const double* x, const double* y, double* distance) {
        const double angle = bearing(x, y, aim_.data());
        *distance = radius_ * (planted == "chord" ? 2 * std::sin(angle / 2) : angle);
        if (planted == "acos" && angle > 0) *distance = radius_ * std::acos(std::min(along(x, y), 1.0));
    }

    void transport(const double* x, const double* y, Index count, double* tangents) {
        const double angle = bearing(x, y, aim_.data());
        for (Index j = 0; j < count; ++j) {
            double* v = tangents + j * n_;
            if (planted == "projection") {
                add_scaled(n_, -along(y, v), y, v);
                continue;
            }
            const double ahead = along(aim_.data(), v);
            add_scaled(n_, (std::cos(angle) - 1) * ahead, aim_.data(), v);
            add_scaled(n_, -std::sin(angle) * ahead, x, v);
            if (planted == "twist") twist(y, angle * angle / 10, v);
        }
    }

    void carry_geodesic(const double* x, const double* /*v*/, double /*t*/, const double* y, Index count,
                        double* tangents) {
        if (planted != "carry projects") return transport(x, y, count, tangents);
        vector_transport(x, y, count, tangents);
    }

    void convert_gradient(const double* x, const double* euclidean, double* gradient) const {
        if (planted == "unwritten gradient") return;
        project_tangent(x, euclidean, gradient);
        if (planted == "scaled gradient") scale(n_, 1.001, gradient);
        if (planted == "euclidean gradient") std::copy_n(euclidean, n_, gradient);
    }

    void convert_hessian(const double* x, const double* gradient, const double* v, const double* euclidean,
                         double* product) const {
        project_tangent(x, euclidean, product);
        if (planted != "flat hessian") add_scaled(n_, -along(x, gradient), v, product);
        if (planted == "skew hessian") twist(x, 0.1, product);
    }

private:
    [[nodiscard]] double along(const double* x, const double* v) const { return dot(n_, x, v) / (radius_ * radius_); }

    // Writes the tangent towards y whose length is the radius, and returns the angle.
    double bearing(const double* x, const double* y, double* v) const {
        for (Index i = 0; i < n_; ++i) v[i] = y[i] - x[i];
        add_scaled(n_, -along(x, v), x, v);
        const double sine = norm(n_, v) / radius_;
        if (sine > 0) scale(n_, 1 / sine, v);
        return std::atan2(sine, along(x, y));
    }

    // Turns a tangent about x, for n = 3.
    void twist(const double* x, double angle, double* v) const {
        const double cross[] = {x[1] * v[2] - x[2] * v[1], x[2] * v[0] - x[0] * v[2], x[0] * v[1] - x[1] * v[0]};
        for (Index i = 0; i < 3; ++i) v[i] = std::cos(angle) * v[i] + std::sin(angle) * cross[i] / radius_;
    }

    Index n_;
    double radius_;
    bool bare_;
    Block aim_;
};

// The host's own SPD matrices, under a lower curvature bound that only special planes break.
int32_t create_flattered(const rimini_host* host, const rimini_options* /*options*/, rimini_manifold_info* info,
                         void** self) {
    const rimini_geometry* spd = nullptr;
    const int32_t status = host->create_geometry(host, "spd(n=3)", &spd);
    if (status < 0) return status;
    rimini_manifold_table* operations = info->operations;
    *info = *spd->info;
    info->operations = operations;
    info->curvature_min = -0.45;
    *self = const_cast<rimini_geometry*>(spd);
    return RIMINI_OK;
}

template <auto entry, class... Arguments>
int32_t forwarded(const rimini_geometry* m, Arguments... arguments) {
    const auto* inner = static_cast<const rimini_geometry*>(m->self);
    return inner->operations->*entry == nullptr ? RIMINI_OK : (inner->operations->*entry)(inner, arguments...);
}

Plugin flattered_spd() {
    using Table = rimini_manifold_table;
    static Table table{};
    table.struct_size = sizeof table;
    table.create = create_flattered;
    table.destroy = [](void* self) {
        const rimini_host* host = static_cast<rimini_geometry*>(self)->host;
        host->release(host, self);
    };
    table.project_point = forwarded<&Table::project_point>;
    table.random_point = forwarded<&Table::random_point>;
    table.project_tangent = forwarded<&Table::project_tangent>;
    table.to_ambient = forwarded<&Table::to_ambient>;
    table.inner = forwarded<&Table::inner>;
    table.convert_gradient = forwarded<&Table::convert_gradient>;
    table.prepare_geodesic = forwarded<&Table::prepare_geodesic>;
    table.exp = forwarded<&Table::exp>;
    return {RIMINI_KIND_MANIFOLD, {"flattered_spd", "SPD matrices with a wrong curvature bound.", nullptr, {}}, &table};
}

const harness::Context& context() {
    static const harness::Context registered = [] {
        harness::Context fresh;
        const Plugin globe = manifold<Globe>({"globe",
                                              "A sphere for tests.",
                                              nullptr,
                                              {integer("n", "The length of a point.", 1).by_default("3"),
                                               positive("radius", "The radius.").by_default("1"),
                                               integer("bare", "Only the retraction.", 0, 1).by_default("0")}});
        harness::ok(rimini_context_register(fresh, globe.descriptor()));
        harness::ok(rimini_context_register(fresh, flattered_spd().descriptor()));
        harness::ok(rimini_context_register(fresh, rimini_plugin_v1(0)));
        return fresh;
    }();
    return registered;
}

Report conformance(const std::string& spec, const std::string& fault = "", const std::string& options = "") {
    planted = fault;
    return {rimini_manifold_check, Manifold(spec, context()), options.c_str()};
}

std::string text_at(const Report& report, const std::string& name) {
    const char* value = rimini_report_text(report, name.c_str());
    return value != nullptr ? value : "(missing)";
}

std::string verdict(const Report& report, const std::string& identity) {
    return text_at(report, "identities." + identity + ".verdict");
}

}  // namespace

TEST_CASE("a manifold that the program registers is solved on like any other") {
    planted = "";
    const Manifold globe("globe(radius=5)", context());
    const harness::Problem problem(globe, [](const double* x, double* gradient) {
        std::copy_n(harness::Vector{3, 0, 4}.data(), 3, gradient);
        return 3 * x[0] + 4 * x[2];
    });
    CHECK(harness::difference(harness::Solver(problem).run({0, 5, 0}), {-3, 0, -4}) < 1e-6);
}

TEST_CASE("sound manifolds pass at any scale, dimension and seed") {
    for (const std::string spec :
         {"globe", "globe(radius=1e-9)", "globe(radius=1e9)", "globe(n=2)", "globe(n=40)", "globe(n=5, bare=1)",
          "torus", "torus(radius=0.01)", "euclidean(n=1)", "sphere(n=1)", "complex_sphere(n=2)", "hyperbolic(n=3)",
          "spd(n=3)", "grassmann(n=5, p=2)", "product(torus, globe(radius=10), spd(n=2))"}) {
        for (int seed = 0; seed < 3; ++seed) {
            const Report report = conformance(spec, "", text("seed=", seed));
            CHECK_MESSAGE(report["passed"] == 1, report.json());
        }
    }
}

TEST_CASE("each planted fault fails the identity that it breaks, and no other") {
    const std::pair<std::string, std::string> cases[] = {
        {"hidden defect", "point_projection"},
        {"half projection", "tangent_projection"},
        {"dimension", "dimension"},
        {"skew metric", "metric"},
        {"stale cache", "point_cache"},
        {"backward inverse", "inverse_retraction"},
        {"no projection", "vector_transport"},
        {"retraction speed", "retraction_order"},
        {"retraction off", "retraction_order"},
        {"zero over zero", "zero_step"},
        {"overflow error", "overflow"},
        {"scaled gradient", "gradient_conversion"},
        {"euclidean gradient", "gradient_conversion"},
        {"unwritten gradient", "gradient_conversion"},
        {"flat hessian", "hessian_conversion"},
        {"skew hessian", "hessian_conversion"},
        {"retraction as exp", "exp_geodesic"},
        {"short log", "exp_log"},
        {"chord", "distance"},
        {"acos", "short_distances"},
        {"projection", "transport_isometric, transport_parallel"},
        {"twist", "transport_parallel"},
        {"carry projects", "fused"},
        {"first point only", "batched"},
        {"curvature_min", "curvature"},
        {"curvature_max", "curvature"},
    };
    for (const auto& entry : cases) {
        for (const std::string spec : {"globe", "globe(radius=1e6)"}) {
            INFO(entry.first, " on ", spec);
            const Report report = conformance(spec, entry.first);
            CHECK(report["passed"] == 0);
            CHECK(text_at(report, "message") == "failed: " + entry.second);
        }
    }
}

TEST_CASE("curvature is measured with and without exp") {
    for (const std::string spec : {"globe(n=4, radius=2)", "globe(n=4, radius=2, bare=1)"}) {
        const Report report = conformance(spec);
        CHECK(std::abs(report["identities.curvature.measured_min"] - 0.25) < 1e-5);
        CHECK(std::abs(report["identities.curvature.measured_max"] - 0.25) < 1e-5);
        CHECK(verdict(conformance(spec, "curvature_max"), "curvature") == "failed");
    }
}

TEST_CASE("the search for extreme planes finds a bound that is a tenth too tight") {
    const Report report = conformance("flattered_spd");
    CHECK(text_at(report, "message") == "failed: curvature");
    CHECK(report["identities.curvature.measured_min"] > -0.5 - 1e-5);
}

TEST_CASE("the order of a retraction and the dimension are reported") {
    const Report torus = conformance("torus");
    CHECK(torus["identities.retraction_order.measured_min"] == 2);
    CHECK(torus["identities.dimension.measured_min"] == doctest::Approx(2));
    CHECK(conformance("globe")["identities.retraction_order.measured_min"] == 1);
}

TEST_CASE("an identity that cannot be tested is skipped with the reason") {
    const Report torus = conformance("torus");
    CHECK(verdict(torus, "transport_parallel") == "skipped");
    CHECK(contains(text_at(torus, "identities.transport_parallel.message"), "has no exp"));
    CHECK(contains(text_at(conformance("globe(n=2)"), "identities.curvature.message"), "dimension 1"));
    const Report broken = conformance("globe", "retraction as exp");
    CHECK(verdict(broken, "exp_log") == "skipped");
    CHECK(contains(text_at(broken, "identities.exp_log.message"), "exp_geodesic"));
}

TEST_CASE("the report depends on the seed alone") {
    CHECK(conformance("globe", "", "seed=5").json() == conformance("globe", "", "seed=5").json());
    CHECK(conformance("globe", "", "seed=5").json() != conformance("globe", "", "seed=6").json());
}
