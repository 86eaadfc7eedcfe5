/* The surface of a tube around the unit circle in the xy plane, with only the operations that are required. */
#include <math.h>
#include <rimini/plugin.h>
#include <stdlib.h>

static int32_t create(const rimini_host* host, const rimini_options* options, rimini_manifold_info* info, void** self) {
    double* radius = malloc(sizeof *radius);
    if (radius == NULL) return host->fail(host, RIMINI_ERROR_MEMORY, "there is not enough memory");
    *radius = host->option_number(options, "radius");
    *self = radius;
    info->size = 3;
    info->dimension = 2;
    info->curvature_min = -1 / (*radius * (1 - *radius));
    info->curvature_max = 1 / (*radius * (1 + *radius));
    return RIMINI_OK;
}

/* Writes the unit vector from the nearest point of the circle to x, and returns their distance. */
static double outward(const double* x, double* normal) {
    const double across = hypot(x[0], x[1]);
    const double distance = hypot(across - 1, x[2]);
    if (across == 0 || distance == 0 || !isfinite(distance)) return 0;
    for (int i = 0; i < 3; ++i) normal[i] = (i < 2 ? x[i] - x[i] / across : x[i]) / distance;
    return distance;
}

static int32_t project_point(const rimini_geometry* m, double* x, double* defect) {
    const double radius = *(const double*)m->self;
    double normal[3];
    const double distance = outward(x, normal);
    if (distance == 0) return m->host->fail(m->host, RIMINI_ERROR_POINT, "has no single nearest point on the torus");
    const double across = hypot(x[0], x[1]);
    for (int i = 0; i < 3; ++i) x[i] = (i < 2 ? x[i] / across : 0) + radius * normal[i];
    *defect = fabs(distance - radius);
    return RIMINI_OK;
}

static int32_t project_tangent(const rimini_geometry* m, const double* x, const double* ambient, double* v) {
    double normal[3] = {0};
    (void)m;
    outward(x, normal);
    const double along = normal[0] * ambient[0] + normal[1] * ambient[1] + normal[2] * ambient[2];
    for (int i = 0; i < 3; ++i) v[i] = ambient[i] - along * normal[i];
    return RIMINI_OK;
}

static int32_t retract(const rimini_geometry* m, const double* x, const double* v, double t, double* y) {
    double defect;
    for (int i = 0; i < 3; ++i) y[i] = x[i] + t * v[i];
    return project_point(m, y, &defect) == RIMINI_OK ? RIMINI_OK : RIMINI_CANNOT_EVALUATE;
}

static const rimini_manifold_table table = {.struct_size = sizeof table,
                                            .create = create,
                                            .destroy = free,
                                            .project_point = project_point,
                                            .project_tangent = project_tangent,
                                            .retract = retract};
static const rimini_option option = {
    sizeof option, "radius", RIMINI_OPTION_NUMBER, RIMINI_OPTION_ABOVE_MINIMUM, 0, 0.9, "0.5", "Of the tube.", NULL};
static const rimini_descriptor torus = {
    sizeof torus, RIMINI_KIND_MANIFOLD, 1, "torus", "A ring's surface in space.", "torus(radius=0.4)", &option, &table};

const rimini_descriptor* rimini_plugin_v1(int32_t index) { return index == 0 ? &torus : NULL; }
