// The operations of a product or a power: each is a loop over the parts.
#pragma once

#include "manifolds/composite/layout.hpp"

namespace rimini::manifolds {

// If every part is an instance of the class Known, its quick operations are compiled into the loops. Such a class has
// no caches, and takes zero steps and equal points itself.
template <class Known = void>
class Composite : public Layout {
    using Table = rimini_manifold_table;

public:
    using Layout::Layout;

    // The defect is the worst part's: an average would hide one bad part among many.
    Status project_point(double* x, double* defect) const {
        double worst = 0;
        const Status status = each([&](const Part& part) {
            double moved = 0;
            const Status found = part.template remake<&Table::project_point>(x, &moved);
            if (found == RIMINI_ERROR_POINT) blame(part);
            worst = std::max(worst, moved);
            return found;
        });
        *defect = worst;
        return status;
    }

    Status random_point(double* x) const {
        return each([=](const Part& part) { return part.template remake<&Table::random_point>(x); });
    }

    Status project_tangent(const double* x, const double* ambient, double* v) const {
        return from_ambient<&Table::project_tangent>(x, ambient, v);
    }

    Status convert_gradient(const double* x, const double* euclidean, double* gradient) const {
        return from_ambient<&Table::convert_gradient>(x, euclidean, gradient);
    }

    Status to_ambient(const double* x, const double* v, double* ambient) const {
        return each([=](const Part& part) {
            return call<&Table::to_ambient>(part, part.point(x), part.tangent(v), part.ambient(ambient));
        });
    }

    Status clean_tangent(const double* x, double* v) const {
        return each(
            [=](const Part& part) { return call<&Table::clean_tangent>(part, part.point(x), part.tangent(v)); });
    }

    Status convert_hessian(const double* x, const double* gradient, const double* v, const double* euclidean,
                           double* product) const {
        return each([=](const Part& part) {
            return call<&Table::convert_hessian>(part, part.point(x), part.ambient(gradient), part.tangent(v),
                                                 part.ambient(euclidean), part.tangent(product));
        });
    }

    Status inner(const double* x, const double* u, Index count, const double* tangents, double* products) const {
        std::fill_n(products, count, 0.0);
        return each_of(count, [&](const Part& part, Index j) {
            double term = 0;
            const Status status = call<&Table::inner>(part, part.point(x), part.tangent(u), Index{1},
                                                      part.tangent(tangents + j * whole_.tangent), &term);
            products[j] += term;
            return status;
        });
    }

    Status prepare_retraction(const double* x, double* d) const { return prepare(&Table::prepare_retraction, x, d); }
    Status prepare_geodesic(const double* x, double* d) const { return prepare(&Table::prepare_geodesic, x, d); }

    Status retract(const double* x, const double* d, double t, double* y) const {
        return move<&Table::retract>(x, d, t, y);
    }

    Status exp(const double* x, const double* d, double t, double* y) const { return move<&Table::exp>(x, d, t, y); }

    Status carry_retraction(const double* x, const double* d, double t, const double* y, Index count,
                            double* tangents) const {
        return carry<&Table::carry_retraction>(x, d, t, y, count, tangents);
    }

    Status carry_geodesic(const double* x, const double* d, double t, const double* y, Index count,
                          double* tangents) const {
        return carry<&Table::carry_geodesic>(x, d, t, y, count, tangents);
    }

    Status transport(const double* x, const double* y, Index count, double* tangents) const {
        return take_to<&Table::transport>(x, y, count, tangents);
    }

    Status vector_transport(const double* x, const double* y, Index count, double* tangents) const {
        return take_to<&Table::vector_transport>(x, y, count, tangents);
    }

    Status log(const double* x, Index count, const double* points, double* tangents) const {
        return each_of(count, [&](const Part& part, Index j) {
            const double* y = points + j * whole_.point;
            double* v = part.tangent(tangents + j * whole_.tangent);
            if (!part.same(x, y)) return call<&Table::log>(part, part.point(x), Index{1}, part.point(y), v);
            std::fill_n(v, part.size.tangent, 0.0);
            return RIMINI_OK;
        });
    }

    Status inverse_retract(const double* x, const double* y, double* v) const {
        return each([=](const Part& part) {
            return call<&Table::inverse_retract>(part, part.point(x), part.point(y), part.tangent(v));
        });
    }

    // Squares are summed in units of the longest distance so far, so that none overflows or underflows.
    Status distance(const double* x, const double* y, double* distance) const {
        double unit = 0, sum = 0;
        const Status status = each([&](const Part& part) {
            if (part.same(x, y)) return RIMINI_OK;
            double length = 0;
            const Status found = call<&Table::distance>(part, part.point(x), part.point(y), &length);
            if (length > unit) {
                sum = 1 + sum * (unit / length) * (unit / length);
                unit = length;
            } else if (length != 0) {
                sum += (length / unit) * (length / unit);
            }
            return found;
        });
        *distance = unit * std::sqrt(sum);
        return status;
    }

private:
    static constexpr bool general = std::is_void_v<Known>;

    struct Part {
        const rimini_geometry* geometry;
        Index index;
        Extent at, size;

        auto* ambient(auto* whole) const { return whole + at.coordinates; }
        auto* point(auto* whole) const { return whole + (general ? at.point : at.coordinates); }
        auto* tangent(auto* whole) const { return whole + at.tangent; }
        auto* direction(auto* whole) const { return whole + (general ? at.direction : at.tangent); }

        // The host spares a manifold steps of length zero and pairs of equal points, so a composite does too.
        bool rests(const double* d) const {
            return general && d[at.tangent] == 0 && largest_magnitude(size.tangent, tangent(d)) == 0;
        }
        bool same(const double* x, const double* y) const {
            return general && x[at.point] == y[at.point] && identical(size.point, point(x), point(y));
        }

        void publish(double* x) const {
            if (general && at.point != at.coordinates) std::copy_n(point(x), size.coordinates, ambient(x));
        }

        // Runs an operation that makes a point block from coordinates, in place.
        template <auto operation>
        Status remake(double* x, auto... arguments) const {
            if (general && at.point != at.coordinates) std::copy_n(ambient(x), size.coordinates, point(x));
            const Status status = call<operation>(*this, point(x), arguments...);
            publish(x);
            return status;
        }
    };

    template <auto value>
    struct Constant {};

    template <auto operation, auto... others>
    static constexpr bool among = (std::is_same_v<Constant<operation>, Constant<others>> || ...);

    // Beside these a call costs little, and compiling them again would take long.
    template <auto operation>
    static constexpr bool slow =
        among<operation, &Table::random_point, &Table::log, &Table::distance, &Table::inverse_retract,
              &Table::transport, &Table::vector_transport, &Table::carry_geodesic>;

    // An operation that Known lacks is the host's default. With sanitizers on, GCC cannot compare a function to null
    // while compiling.
    template <auto operation>
    static constexpr bool inlined() {
        if constexpr (general || slow<operation>) {
            return false;
        } else {
            constexpr auto entry = kit::detail::manifold_operations<Known>().*operation;
            return !std::is_same_v<Constant<entry>, Constant<decltype(entry){}>>;
        }
    }

    template <auto operation>
    static Status call(const Part& part, auto... arguments) {
        if constexpr (inlined<operation>()) {
            constexpr auto entry = kit::detail::manifold_operations<Known>().*operation;
            return entry(part.geometry, arguments...);
        } else {
            return (part.geometry->operations->*operation)(part.geometry, arguments...);
        }
    }

    // Stops at the first part that fails, and passes on a remark.
    template <class Body>
    [[gnu::flatten]] Status each(const Body body) const {
        Status remark = RIMINI_OK;
        Index index = 0;
        for (const Run& run : runs_) {
            Part part{run.geometry, index, run.first, run.size};
            for (index += run.count; part.index < index; ++part.index) {
                if (const Status status = body(part); status != RIMINI_OK) [[unlikely]] {
                    if (status != RIMINI_NOT_UNIQUE) return status;
                    remark = status;
                }
                part.at.coordinates += part.size.coordinates;
                part.at.point += part.size.point;
                part.at.tangent += part.size.tangent;
                part.at.direction += part.size.direction;
            }
        }
        return remark;
    }

    // The same for each of `count` tangents or points.
    template <class Body>
    Status each_of(Index count, const Body body) const {
        Status remark = RIMINI_OK;
        for (Index j = 0; j < count; ++j) {
            remark = std::max(remark, require(each([=](const Part& part) { return body(part, j); })));
        }
        return remark;
    }

    static void blame(const Part& part) {
        const Host host(part.geometry->host);
        fail(RIMINI_ERROR_POINT, "has at index ", Index{part.index}, " a part that ", host.last_error());
    }

    template <auto operation>
    Status from_ambient(const double* x, const double* ambient, double* v) const {
        return each([=](const Part& part) {
            return call<operation>(part, part.point(x), part.ambient(ambient), part.tangent(v));
        });
    }

    Status prepare(rimini_prepare Table::*operation, const double* x, double* d) const {
        return each([=](const Part& part) {
            if (part.at.direction != part.at.tangent) {
                std::copy_n(part.tangent(d), part.size.tangent, part.direction(d));
            }
            const rimini_prepare entry = part.geometry->operations->*operation;
            if (entry == nullptr || part.rests(d)) return RIMINI_OK;
            return entry(part.geometry, part.point(x), part.direction(d));
        });
    }

    template <auto operation>
    Status move(const double* x, const double* d, double t, double* y) const {
        return each([=](const Part& part) {
            Status status = RIMINI_OK;
            if (part.rests(d)) {
                std::copy_n(part.point(x), part.size.point, part.point(y));
            } else {
                status = call<operation>(part, part.point(x), part.direction(d), t, part.point(y));
            }
            part.publish(y);
            return status;
        });
    }

    template <auto operation>
    Status carry(const double* x, const double* d, double t, const double* y, Index count, double* tangents) const {
        return each_of(count, [=, stride = whole_.tangent](const Part& part, Index j) {
            if (part.rests(d)) return RIMINI_OK;
            return call<operation>(part, part.point(x), part.direction(d), t, part.point(y), Index{1},
                                   part.tangent(tangents + j * stride));
        });
    }

    template <auto operation>
    Status take_to(const double* x, const double* y, Index count, double* tangents) const {
        return each_of(count, [=, stride = whole_.tangent](const Part& part, Index j) {
            if (part.same(x, y)) return RIMINI_OK;
            return call<operation>(part, part.point(x), part.point(y), Index{1}, part.tangent(tangents + j * stride));
        });
    }
};

}  // namespace rimini::manifolds
