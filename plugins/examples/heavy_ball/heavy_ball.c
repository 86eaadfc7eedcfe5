/* Polyak's heavy ball on a manifold. It declares the flow X'' + friction X' + grad f(X) = 0 as its limit:
 *
 *     a = exp(-friction h) v - h grad f(x);   y = exp_x(h a);   v = a, transported to y;   x = y
 */
#include <math.h>
#include <rimini/plugin.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct heavy_ball {
    const rimini_geometry* m;
    const rimini_function* f;
    double h, friction;
    char flow[80];
    double *velocity, *gradient, *direction, *next;
    double storage[];
} heavy_ball;

/* A spec has a decimal point in every locale, and printf may write a comma. */
static void write_flow(heavy_ball* ball) {
    snprintf(ball->flow, sizeof ball->flow, "heavy_ball_flow(friction=%.15g)", ball->friction);
    char* comma = strchr(ball->flow, ',');
    if (comma != NULL) *comma = '.';
}

static int32_t create(const rimini_host* host, const rimini_options* options, const rimini_geometry* m,
                      const rimini_function* f, void** self) {
    const rimini_manifold_info* info = m->info;
    const int64_t numbers = 2 * info->tangent_size + info->direction_size + info->point_size;
    heavy_ball* ball = calloc(1, sizeof *ball + (size_t)numbers * sizeof(double));
    if (ball == NULL) return host->fail(host, RIMINI_ERROR_MEMORY, "there is not enough memory");
    ball->m = m;
    ball->f = f;
    ball->h = host->option_number(options, "h");
    ball->friction = host->option_number(options, "friction");
    ball->velocity = ball->storage;
    ball->gradient = ball->velocity + info->tangent_size;
    ball->direction = ball->gradient + info->tangent_size;
    ball->next = ball->direction + info->direction_size;
    write_flow(ball);
    *self = ball;
    return RIMINI_OK;
}

static int32_t start(void* self, const double* x) {
    heavy_ball* ball = self;
    (void)x;
    memset(ball->velocity, 0, (size_t)ball->m->info->tangent_size * sizeof(double));
    return RIMINI_OK;
}

/* Any status but RIMINI_OK goes back to the host unchanged. */
static int32_t step(void* self, double* x) {
    heavy_ball* ball = self;
    const rimini_geometry* m = ball->m;
    const rimini_manifold_table* operations = m->operations;
    double* a = ball->direction;

    double cost;
    int32_t status = ball->f->evaluate(ball->f->self, x, &cost, ball->gradient);
    if (status != RIMINI_OK) return status;
    const double momentum = exp(-ball->friction * ball->h);
    for (int64_t i = 0; i < m->info->tangent_size; ++i) {
        a[i] = ball->velocity[i] = momentum * ball->velocity[i] - ball->h * ball->gradient[i];
    }

    if (operations->prepare_geodesic != NULL) status = operations->prepare_geodesic(m, x, a);
    if (status == RIMINI_OK) status = operations->exp(m, x, a, ball->h, ball->next);
    if (status == RIMINI_OK) status = operations->carry_geodesic(m, x, a, ball->h, ball->next, 1, ball->velocity);
    memcpy(x, ball->next, (size_t)m->info->point_size * sizeof(double));
    return status == RIMINI_NOT_UNIQUE ? RIMINI_OK : status;
}

static int32_t flow(void* self, const char** spec, double* time_per_step) {
    const heavy_ball* ball = self;
    *spec = ball->flow;
    *time_per_step = ball->h;
    return RIMINI_OK;
}

static int32_t scale_time(void* self, double factor) {
    ((heavy_ball*)self)->h *= factor;
    return RIMINI_OK;
}

static const rimini_algorithm_table table = {.struct_size = sizeof table,
                                             .needs = RIMINI_HAS_EXP | RIMINI_HAS_TRANSPORT,
                                             .create = create,
                                             .destroy = free,
                                             .start = start,
                                             .step = step,
                                             .flow = flow,
                                             .scale_time = scale_time};

static const rimini_option options[] = {
    {sizeof(rimini_option), "h", RIMINI_OPTION_NUMBER, RIMINI_OPTION_REQUIRED | RIMINI_OPTION_ABOVE_MINIMUM, 0,
     INFINITY, NULL, "The time per step: at most about 1 / sqrt(L).", NULL},
    {sizeof(rimini_option), "friction", RIMINI_OPTION_NUMBER, RIMINI_OPTION_REQUIRED, 0, INFINITY, NULL,
     "The friction: about 2 sqrt(mu) is best.", NULL}};

static const rimini_descriptor descriptor = {.struct_size = sizeof descriptor,
                                             .kind = RIMINI_KIND_ALGORITHM,
                                             .option_count = sizeof options / sizeof *options,
                                             .name = "heavy_ball",
                                             .help = "Gradient descent with a constant momentum.",
                                             .example = "heavy_ball(h=0.1, friction=2)",
                                             .options = options,
                                             .table = &table};

const rimini_descriptor* rimini_plugin_v1(int32_t index) { return index == 0 ? &descriptor : NULL; }
