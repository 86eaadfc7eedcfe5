#include "geometry/fallbacks.hpp"

namespace rimini::core {
namespace {

using M = const rimini_geometry*;

bool failed(Status status) { return status < 0 || status == RIMINI_CANNOT_EVALUATE; }

Status dot_products(M m, const double* /*x*/, const double* u, Index count, const double* tangents, double* products) {
    const Index n = m->info->tangent_size;
    for (Index j = 0; j < count; ++j) products[j] = kit::dot(n, u, tangents + j * n);
    return RIMINI_OK;
}

Status copy_to_ambient(M m, const double* /*x*/, const double* v, double* ambient) {
    std::copy_n(v, m->info->size, ambient);
    return RIMINI_OK;
}

Status transport_by_projection(M m, const double* x, const double* y, Index count, double* tangents) {
    double* ambient = Fallbacks::scratch(m);
    for (Index j = 0; j < count; ++j) {
        double* v = tangents + j * m->info->tangent_size;
        Status status = m->operations->to_ambient(m, x, v, ambient);
        if (!failed(status)) status = m->operations->project_tangent(m, y, ambient, v);
        if (failed(status)) return status;
    }
    return RIMINI_OK;
}

Status project_again(M m, const double* x, double* v) { return transport_by_projection(m, x, x, 1, v); }

template <rimini_transport rimini_manifold_table::*transport>
Status carry_by(M m, const double* x, const double* /*d*/, double /*t*/, const double* y, Index count,
                double* tangents) {
    return (m->operations->*transport)(m, x, y, count, tangents);
}

Status native_log(M m, const double* x, const double* y, double* v) {
    return static_cast<const Geometry*>(owner_of(m))->native().log(m, x, 1, y, v);
}

Status tangent_part_of_difference(M m, const double* x, const double* y, double* v) {
    double* difference = Fallbacks::scratch(m);
    for (Index i = 0; i < m->info->size; ++i) difference[i] = y[i] - x[i];
    return m->operations->project_tangent(m, x, difference, v);
}

Status log_by_inverse_retraction(M m, const double* x, Index count, const double* points, double* tangents) {
    for (Index j = 0; j < count; ++j) {
        const Status status = m->operations->inverse_retract(m, x, points + j * m->info->point_size,
                                                             tangents + j * m->info->tangent_size);
        if (failed(status)) return status;
    }
    return RIMINI_OK;
}

Status length_of_log(M m, const double* x, const double* y, double* distance) {
    return guarded([&] {
        const kit::GeometryView geometry(m);
        kit::Tangent v(Fallbacks::scratch(m) + m->info->size, m->info->tangent_size);
        geometry.log(geometry.point_at(x), geometry.point_at(y), v);
        *distance = geometry.norm(geometry.point_at(x), v);
    });
}

Status project_normal_numbers(M m, double* x) {
    double defect = 0;
    return m->operations->project_point(m, x, &defect);
}

const void* no_extension(M /*m*/, const char* /*name*/) { return nullptr; }

template <class Entry>
void or_else(Entry& entry, std::type_identity_t<Entry> fallback) {
    if (entry == nullptr) entry = fallback;
}

void use_stand_ins(rimini_manifold_table& table) {
    table.prepare_geodesic = table.prepare_retraction;
    table.exp = table.retract;
    table.carry_geodesic = table.carry_retraction;
    table.log = log_by_inverse_retraction;
    table.transport = table.vector_transport;
    table.distance = length_of_log;
}

Index features_of(const rimini_manifold_table& native, const rimini_manifold_table& table) {
    const auto when = [](bool present, Index feature) { return present ? feature : 0; };
    const bool ambient = native.inner == nullptr && native.to_ambient == nullptr && native.convert_gradient == nullptr;
    return when(table.exp != nullptr, RIMINI_HAS_EXP) | when(table.log != nullptr, RIMINI_HAS_LOG) |
           when(table.transport != nullptr, RIMINI_HAS_TRANSPORT) |
           when(table.convert_hessian != nullptr, RIMINI_HAS_HESSIAN_CONVERSION) |
           when(native.inner == nullptr, RIMINI_HAS_DOT_METRIC) | when(ambient, RIMINI_HAS_AMBIENT_METRIC);
}

}  // namespace

Index Fallbacks::fill(const rimini_manifold_table& native, Geometry::Kind kind, rimini_manifold_table& table) {
    table = native;
    table.struct_size = sizeof table;
    or_else(table.inner, dot_products);
    or_else(table.to_ambient, copy_to_ambient);
    or_else(table.clean_tangent, project_again);
    or_else(table.convert_gradient, table.project_tangent);
    or_else(table.random_point, project_normal_numbers);
    or_else(table.extension, no_extension);
    or_else(table.vector_transport, transport_by_projection);
    or_else(table.inverse_retract, native.log != nullptr ? native_log : tangent_part_of_difference);
    if (table.log != nullptr) or_else(table.distance, length_of_log);
    if (table.transport != nullptr) or_else(table.carry_geodesic, carry_by<&rimini_manifold_table::transport>);
    if (table.retract == nullptr) {
        table.prepare_retraction = table.prepare_geodesic;
        table.retract = table.exp;
        or_else(table.carry_retraction, table.carry_geodesic);
    }
    or_else(table.carry_retraction, carry_by<&rimini_manifold_table::vector_transport>);

    if (kind == Geometry::Kind::exact) return features_of(native, table);
    use_stand_ins(table);
    return features_of(native, table) | RIMINI_HAS_STAND_INS;
}

}  // namespace rimini::core
