// The time per part of a power of 100,000 small manifolds, beside a loop written by hand. The operations are called
// as a solver calls them. Each pair must give the same numbers; the times are medians of alternating runs.
#include <array>
#include <chrono>
#include <cstdio>
#include <functional>
#include <rimini/kit/geometry.hpp>

namespace {

using namespace rimini::kit;

constexpr Index count = 100000;
constexpr double t = 0.3;

struct Arrays {
    const double *x, *y, *v, *ambient;
    double* out;
};

using Loop = std::function<void(const Arrays&)>;

using Samples = std::array<double, 15>;

double median(Samples samples) {
    std::sort(samples.begin(), samples.end());
    return samples[samples.size() / 2];
}

double dot3(const double* a, const double* b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

void sphere_project(const Arrays& a) {
    for (Index k = 0; k < 3 * count; k += 3) {
        const double along = dot3(a.x + k, a.ambient + k);
        for (Index i = k; i < k + 3; ++i) a.out[i] = a.ambient[i] - along * a.x[i];
    }
}

void sphere_retract(const Arrays& a) {
    for (Index k = 0; k < 3 * count; k += 3) {
        const double y[3] = {a.x[k] + t * a.v[k], a.x[k + 1] + t * a.v[k + 1], a.x[k + 2] + t * a.v[k + 2]};
        const double inverse = 1 / std::sqrt(dot3(y, y));
        for (Index i = 0; i < 3; ++i) a.out[k + i] = inverse * y[i];
    }
}

void sphere_exp(const Arrays& a) {
    for (Index k = 0; k < 3 * count; k += 3) {
        const double length = std::sqrt(dot3(a.v + k, a.v + k));
        const double cosine = std::cos(t * length), weight = std::sin(t * length) / length;
        for (Index i = k; i < k + 3; ++i) a.out[i] = cosine * a.x[i] + weight * a.v[i];
    }
}

void sphere_log(const Arrays& a) {
    for (Index k = 0; k < 3 * count; k += 3) {
        const double cosine = dot3(a.x + k, a.y + k);
        double v[3];
        for (Index i = 0; i < 3; ++i) v[i] = a.y[k + i] - cosine * a.x[k + i];
        const double sine = std::sqrt(dot3(v, v)), weight = std::atan2(sine, cosine) / sine;
        for (Index i = 0; i < 3; ++i) a.out[k + i] = weight * v[i];
    }
}

void sphere_carry(const Arrays& a) {
    for (Index k = 0; k < 3 * count; k += 3) {
        const double weight = dot3(a.y + k, a.out + k) / (1 + dot3(a.x + k, a.y + k));
        for (Index i = k; i < k + 3; ++i) a.out[i] -= weight * (a.x[i] + a.y[i]);
    }
}

// Tangents of rotations are √2 times angular velocities.
std::array<double, 3> twist(const double* x, const double* a) {
    return {dot3(x + 6, a + 3) - dot3(x + 3, a + 6), dot3(x, a + 6) - dot3(x + 6, a), dot3(x + 3, a) - dot3(x, a + 3)};
}

void rotation_project(const Arrays& a) {
    for (Index k = 0; k < count; ++k) {
        const auto w = twist(a.x + 9 * k, a.ambient + 9 * k);
        for (Index i = 0; i < 3; ++i) a.out[3 * k + i] = std::sqrt(0.5) * w[i];
    }
}

void rotation_exp(const Arrays& a) {
    for (Index k = 0; k < count; ++k) {
        const double *v = a.v + 3 * k, *x = a.x + 9 * k;
        const double length = std::sqrt(dot3(v, v)), angle = t * std::sqrt(0.5) * length, c = std::cos(angle);
        const double s = std::sin(angle) / length, w = (1 - c) / (length * length);
        const double skew[9] = {0, v[2], -v[1], -v[2], 0, v[0], v[1], -v[0], 0};
        for (Index j = 0; j < 3; ++j) {
            double r[3];
            for (Index i = 0; i < 3; ++i) r[i] = (i == j ? c : s * skew[i + 3 * j]) + w * v[i] * v[j];
            for (Index i = 0; i < 3; ++i) a.out[9 * k + 3 * j + i] = x[i] * r[0] + x[i + 3] * r[1] + x[i + 6] * r[2];
        }
    }
}

void rotation_log(const Arrays& a) {
    for (Index k = 0; k < count; ++k) {
        const double *x = a.x + 9 * k, *y = a.y + 9 * k;
        const auto w = twist(x, y);
        const double length = std::sqrt(dot3(w.data(), w.data()));
        const double angle = std::atan2(length, dot3(x, y) + dot3(x + 3, y + 3) + dot3(x + 6, y + 6) - 1);
        for (Index i = 0; i < 3; ++i) a.out[3 * k + i] = std::sqrt(2.0) * angle / length * w[i];
    }
}

void euclidean_exp(const Arrays& a) {
    for (Index i = 0; i < 3 * count; ++i) a.out[i] = a.x[i] + t * a.v[i];
}

// A power with random points and a tangent. y is the retraction of x.
class Bench {
public:
    Bench(const Host& host, const std::string& part)
        : name_(part),
          owned_(host.create_geometry(text("power(", part, ", ", count, ")"))),
          part_(host.create_geometry(part)),
          m_(owned_.get()),
          x_(m_.point()),
          y_(m_.point()),
          ambient_(m_.info().size),
          v_(m_.tangent()),
          direction_(m_.info().direction_size) {
        m_.random_point(1, x_.data());
        host.random_normal(2, ambient_.size(), ambient_.data());
        m_.project(x_, ambient_.data(), v_);
        std::copy_n(v_.data(), v_.size(), direction_.data());
        Geometry(m_, Curve::retraction).advance(x_, v_, t, y_);
    }

    void project(const Loop& by_hand) {
        compare("project_tangent", v_.size(), by_hand,
                [&](const Arrays& a) { m_.operations().project_tangent(m_.raw(), a.x, a.ambient, a.out); });
    }
    void retract(const Loop& by_hand) {
        compare("retract", ambient_.size(), by_hand,
                [&](const Arrays& a) { m_.operations().retract(m_.raw(), a.x, a.v, t, a.out); });
    }
    void carry(const Loop& by_hand) {
        compare("carry_retraction", v_.size(), by_hand,
                [&](const Arrays& a) { m_.operations().carry_retraction(m_.raw(), a.x, a.v, t, a.y, 1, a.out); });
    }
    void log(const Loop& by_hand) {
        compare("log", v_.size(), by_hand, [&](const Arrays& a) { m_.operations().log(m_.raw(), a.x, 1, a.y, a.out); });
    }
    void exp(const Loop& by_hand) {
        compare("exp", ambient_.size(), by_hand, [&](const Arrays& a) {
            const rimini_prepare prepare = m_.operations().prepare_geodesic;
            if (prepare != nullptr) prepare(m_.raw(), a.x, direction_.data());
            m_.operations().exp(m_.raw(), a.x, prepare != nullptr ? direction_.data() : a.v, t, a.out);
        });
    }

    // For any part, the loop to write by hand is one over that part's own operation.
    void exp_against_calls() {
        const rimini_manifold_info& part = *part_->info;
        const Index blocks = x_.size() - count * part.point_size;
        Block d(part.direction_size), y(part.point_size);
        exp([&](const Arrays& a) {
            for (Index k = 0; k < count; ++k) {
                const double* x = a.x + blocks + k * part.point_size;
                const double* v = a.v + k * part.tangent_size;
                if (const rimini_prepare prepare = part_->operations->prepare_geodesic) {
                    std::copy_n(v, part.tangent_size, d.data());
                    prepare(part_.get(), x, d.data());
                    v = d.data();
                }
                part_->operations->exp(part_.get(), x, v, t, blocks > 0 ? y.data() : a.out + k * part.size);
                if (blocks > 0) std::copy_n(y.data(), part.size, a.out + k * part.size);
            }
        });
    }

private:
    double nanoseconds_per_part(const Loop& loop, Block& out) const {
        std::copy_n(v_.data(), v_.size(), out.data());
        const auto start = std::chrono::steady_clock::now();
        loop({x_.data(), y_.data(), v_.data(), ambient_.data(), out.data()});
        return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count() / count;
    }

    void compare(const char* operation, Index results, const Loop& by_hand, const Loop& by_power) const {
        Block expected(x_.size()), out(x_.size());
        Samples hand, power, ratio;
        for (std::size_t round = 0; round < ratio.size(); ++round) {
            hand[round] = nanoseconds_per_part(by_hand, expected);
            power[round] = nanoseconds_per_part(by_power, out);
            ratio[round] = power[round] / hand[round];
        }
        add_scaled(results, -1, expected.data(), out.data());
        if (!(norm(results, out.data()) <= 1e-12 * norm(results, expected.data()))) {
            fail(RIMINI_ERROR_NUMERICAL, name_, ": ", operation, " differs from the loop");
        }
        std::printf("%-20s %-18s %8.1f %8.1f %6.2f\n", name_.c_str(), operation, median(power), median(hand),
                    median(ratio));
    }

    std::string name_;
    Owned<rimini_geometry> owned_, part_;
    GeometryView m_;
    Point x_, y_;
    Block ambient_;
    Tangent v_;
    Block direction_;
};

void run_all(const Host& host) {
    std::printf("%-20s %-18s %8s %8s %6s\n", "part", "operation", "power/ns", "hand/ns", "ratio");
    Bench sphere(host, "sphere(n=3)");
    sphere.project(sphere_project);
    sphere.retract(sphere_retract);
    sphere.carry(sphere_carry);
    sphere.exp(sphere_exp);
    sphere.log(sphere_log);
    Bench rotation(host, "rotation(n=3)");
    rotation.project(rotation_project);
    rotation.exp(rotation_exp);
    rotation.log(rotation_log);
    Bench(host, "euclidean(n=3)").exp(euclidean_exp);
    for (const char* part : {"sphere(n=4)", "hyperbolic(n=2)", "simplex(n=3)", "spd(n=2)"}) {
        Bench(host, part).exp_against_calls();
    }
}

}  // namespace

// Only a plugin is given the host, so the benchmark runs as the creation of a manifold.
int main() {
    rimini_manifold_table table{};
    table.struct_size = sizeof table;
    table.create = [](const rimini_host* host, const rimini_options*, rimini_manifold_info* info, void**) {
        info->size = info->dimension = 1;
        return guarded(host, [&] { run_all(Host(host)); });
    };
    table.project_point = [](const rimini_geometry*, double*, double*) { return RIMINI_ERROR_UNSUPPORTED; };
    table.project_tangent = [](const rimini_geometry*, const double*, const double*, double*) {
        return RIMINI_ERROR_UNSUPPORTED;
    };
    table.retract = [](const rimini_geometry*, const double*, const double*, double, double*) {
        return RIMINI_ERROR_UNSUPPORTED;
    };
    const rimini_descriptor bench{sizeof bench, RIMINI_KIND_MANIFOLD, 0, "bench", "Times.", nullptr, nullptr, &table};

    rimini_context* context = nullptr;
    rimini_manifold* manifold = nullptr;
    const bool failed = rimini_context_create(nullptr, &context) < 0 || rimini_context_register(context, &bench) < 0 ||
                        rimini_manifold_create(context, "bench", &manifold) < 0;
    if (failed) std::fprintf(stderr, "%s\n", rimini_last_error());
    rimini_manifold_destroy(manifold);
    rimini_context_destroy(context);
    return failed ? 1 : 0;
}
