/* The manifold flat_plane, which is not bundled: each binding loads, registers and checks it. */
#include <rimini/plugin.h>
#include <stddef.h>

static int32_t create(const rimini_host* host, const rimini_options* options, rimini_manifold_info* info, void** self) {
    (void)options;
    (void)self;
    info->size = info->dimension = 2;
    info->curvature_min = info->curvature_max = 0;
    host->log(host, "flat_plane was created");
    return RIMINI_OK;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the table fixes the signature */
static int32_t project_point(const rimini_geometry* m, double* x, double* defect) {
    (void)m;
    (void)x;
    *defect = 0;
    return RIMINI_OK;
}

static int32_t project_tangent(const rimini_geometry* m, const double* x, const double* ambient, double* v) {
    (void)x;
    for (int64_t i = 0; i < m->info->size; ++i) v[i] = ambient[i];
    return RIMINI_OK;
}

static int32_t translate(const rimini_geometry* m, const double* x, const double* d, double t, double* y) {
    for (int64_t i = 0; i < m->info->size; ++i) y[i] = x[i] + t * d[i];
    return RIMINI_OK;
}

const rimini_descriptor* rimini_plugin_v1(int32_t index) {
    static const rimini_manifold_table table = {.struct_size = sizeof table,
                                                .create = create,
                                                .project_point = project_point,
                                                .project_tangent = project_tangent,
                                                .exp = translate};
    static const rimini_descriptor descriptor = {.struct_size = sizeof descriptor,
                                                 .kind = RIMINI_KIND_MANIFOLD,
                                                 .name = "flat_plane",
                                                 .help = "The \"flat\" plane, \xe2\x84\x9d\xc2\xb2.",
                                                 .table = &table};
    return index == 0 ? &descriptor : NULL;
}
