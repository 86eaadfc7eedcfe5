/* A line as a manifold, built once for each way in which a plugin file can be odd. */
#include <rimini/plugin.h>
#include <stddef.h>

static int32_t create(const rimini_host* host, const rimini_options* options, rimini_manifold_info* info, void** self) {
    (void)self;
    info->size = info->dimension = (int64_t)host->option_number(options, "n");
    return RIMINI_OK;
}

static int32_t project_point(const rimini_geometry* m, double* x, double* defect) {
    (void)m, (void)x;
    *defect = 0;
    return RIMINI_OK;
}

static int32_t project_tangent(const rimini_geometry* m, const double* x, const double* ambient, double* v) {
    (void)x;
    for (int64_t i = 0; i < m->info->size; ++i) v[i] = ambient[i];
    return RIMINI_OK;
}

static int32_t retract(const rimini_geometry* m, const double* x, const double* d, double t, double* y) {
    for (int64_t i = 0; i < m->info->size; ++i) y[i] = x[i] + t * d[i];
    return RIMINI_OK;
}

/* It stands where the host must not look: beyond a shorter table, or beyond what it knows of a longer one. */
static int32_t forbidden(const rimini_geometry* m, const double* x, const double* d, double t, double* y) {
    (void)x, (void)d, (void)t, (void)y;
    return m->host->fail(m->host, RIMINI_ERROR_PLUGIN, "an entry outside the table was called");
}

enum { shorter, longer, incomplete, duplicate, newer };
enum { oddity = ODDITY };

static const struct {
    rimini_manifold_table known;
    rimini_move later;
} table = {{.struct_size = (int)oddity == shorter
                               ? offsetof(rimini_manifold_table, carry_retraction)
                               : sizeof(rimini_manifold_table) + ((int)oddity == longer ? sizeof(rimini_move) : 0),
            .create = create,
            .project_point = project_point,
            .project_tangent = (int)oddity == incomplete ? NULL : project_tangent,
            .retract = retract,
            .exp = (int)oddity == shorter ? forbidden : NULL},
           forbidden};

/* Options of a later version, which has one more field. */
static const struct {
    rimini_option known;
    double later;
} options[] = {{{sizeof options[0], "unused", RIMINI_OPTION_WORD, 0, 0, 0, NULL, NULL, NULL}, 1},
               {{sizeof options[0], "n", RIMINI_OPTION_INTEGER, 0, 1, 9, "2", NULL, NULL}, 1}};

static const rimini_descriptor descriptors[] = {
    {sizeof(rimini_descriptor), RIMINI_KIND_MANIFOLD, 2, "flat", NULL, NULL, &options[0].known, &table},
    {sizeof(rimini_descriptor), RIMINI_KIND_MANIFOLD, 2, "sphere", NULL, NULL, &options[0].known, &table}};

RIMINI_API const rimini_descriptor* ENTRY(int32_t index) {
    return index < ((int)oddity == duplicate ? 2 : 1) ? &descriptors[index] : NULL;
}
