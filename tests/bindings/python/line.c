/* The smallest plugin: a manifold with no logarithm, which also writes to the log. */
#include <rimini/plugin.h>
#include <stddef.h>

static int32_t create(const rimini_host* host, const rimini_options* options, rimini_manifold_info* info, void** self) {
    (void)options, (void)self;
    info->size = info->dimension = 1;
    host->log(host, "a line was made");
    return RIMINI_OK;
}

static int32_t project_point(const rimini_geometry* m, double* x, double* defect) {
    (void)m, (void)x;
    *defect = 0;
    return RIMINI_OK;
}

static int32_t project_tangent(const rimini_geometry* m, const double* x, const double* ambient, double* v) {
    (void)m, (void)x;
    *v = *ambient;
    return RIMINI_OK;
}

static int32_t retract(const rimini_geometry* m, const double* x, const double* d, double t, double* y) {
    (void)m;
    *y = *x + t * *d;
    return RIMINI_OK;
}

static const rimini_manifold_table table = {.struct_size = sizeof table,
                                            .create = create,
                                            .project_point = project_point,
                                            .project_tangent = project_tangent,
                                            .retract = retract};

static const rimini_descriptor line = {.struct_size = sizeof line,
                                       .kind = RIMINI_KIND_MANIFOLD,
                                       .name = "line",
                                       .help = "The real line.",
                                       .table = &table};

const rimini_descriptor* rimini_plugin_v1(int32_t index) { return index == 0 ? &line : NULL; }
