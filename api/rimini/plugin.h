/* The contract between Rimini and its plugins. A plugin links to nothing: all it needs arrives in rimini_host.
 *
 * Growth    Every struct begins with its own size and grows only at the end, and zero always means the older
 *           behaviour. Before touching a field that is marked as added later, check the size of a struct that the host
 *           owns. Rare features are extensions, asked for by a name with a revision, such as "rimini.shard/1".
 * Status    Functions return the statuses of rimini.h. Report an error with `return host->fail(host, status, text)`,
 *           and pass on unchanged any negative status from the host. No exception or longjmp may leave a plugin.
 * Threads   An instance is used by one thread at a time, so it may keep scratch space. Allocate that when the instance
 *           is created, not while iterating. Only a problem's data is shared between threads.
 * Arrays    Outputs never overlap inputs, unless an entry says "in place". They are aligned only as doubles.
 */
#ifndef RIMINI_PLUGIN_H
#define RIMINI_PLUGIN_H

#include "rimini.h"

#ifdef __cplusplus
extern "C" {
#endif

#define RIMINI_NO_PROGRESS 16          /* from a step: none was found. The host tells rounding from a fault. */
#define RIMINI_ERROR_INTERRUPTED (-64) /* from an evaluation: the run is over. Callers of the API never see it. */

typedef struct rimini_host rimini_host;
typedef struct rimini_options rimini_options;   /* the checked options of a spec; valid during `create` or `run` */
typedef struct rimini_geometry rimini_geometry; /* an instance of a manifold */

/* ---- Descriptors ------------------------------------------------------------------------------------------------ */

#define RIMINI_OPTION_NUMBER 1
#define RIMINI_OPTION_INTEGER 2
#define RIMINI_OPTION_WORD 3
#define RIMINI_OPTION_SPEC 4

#define RIMINI_OPTION_REQUIRED 1      /* must be given */
#define RIMINI_OPTION_ABOVE_MINIMUM 2 /* the minimum itself is out of range */
#define RIMINI_OPTION_REPEATED 4      /* takes all the remaining values that have no key */

/* Values without a key fill the options in their declared order. */
typedef struct rimini_option {
    int64_t struct_size;
    const char* name;
    int32_t type;
    int32_t flags;
    double minimum, maximum;   /* of a number or an integer; if both are 0, there is no bound */
    const char* default_value; /* as it would be written in a spec, or NULL */
    const char* help;
    const char* choices; /* of a word, as "largest, smallest" */
} rimini_option;

#define RIMINI_KIND_MANIFOLD 1
#define RIMINI_KIND_ALGORITHM 2
#define RIMINI_KIND_PROBLEM 3
#define RIMINI_KIND_FLOW 4
#define RIMINI_KIND_CHECK 5

typedef struct rimini_descriptor {
    int64_t struct_size;
    int32_t kind;
    int32_t option_count;
    const char* name;    /* letters, digits and underscores; unique within its kind */
    const char* help;    /* one or two sentences */
    const char* example; /* a small valid spec, which listings show and check-plugin tests; NULL means the name */
    const rimini_option* options;
    const void* table; /* the table of its kind, below */
} rimini_descriptor;

/* The one export of a plugin file: its descriptors from index 0, then NULL. They stay valid for ever. */
RIMINI_API const rimini_descriptor* rimini_plugin_v1(int32_t index);

/* ---- Manifolds --------------------------------------------------------------------------------------------------
 * A point is a block of point_size doubles: the user's `size` coordinates, then a cache with no pointers in it.
 * A tangent is tangent_size doubles in any form that adds and scales as a flat array; it belongs to the point block,
 * cache included, for which it was made. A direction is a tangent followed by a cache, direction_size doubles in all.
 * `count` points or tangents lie one after another. With no caches, all three are plain ambient arrays.
 * An operation that overflows returns RIMINI_CANNOT_EVALUATE, with no message, and the host tries a shorter step. */

typedef struct rimini_manifold_table rimini_manifold_table;

typedef struct rimini_manifold_info {
    int64_t struct_size;
    int64_t size;                  /* required: the doubles that a user sees in a point */
    int64_t dimension;             /* required */
    int64_t point_size;            /* 0 means size */
    int64_t tangent_size;          /* 0 means size */
    int64_t direction_size;        /* 0 means tangent_size */
    int64_t rows, columns, slices; /* the shape of a point; 0 means size, 1 and 1 */
    int64_t is_complex;            /* 1 if the shape counts complex numbers */
    double curvature_min;          /* bounds on the sectional curvature, preset to minus and plus infinity */
    double curvature_max;
    double diameter;                   /* about the longest step that makes sense; 0 if there is no such limit */
    rimini_manifold_table* operations; /* the host's copy of the table, which `create` may edit for this instance */
} rimini_manifold_info;

/* Fills the cache of the direction d, once for many lengths t. */
typedef int32_t (*rimini_prepare)(const rimini_geometry* m, const double* x, double* d);
/* y is the point at t along the curve from x with velocity d. t may be negative. */
typedef int32_t (*rimini_move)(const rimini_geometry* m, const double* x, const double* d, double t, double* y);
/* Takes tangents from x to that y along the curve, in place. */
typedef int32_t (*rimini_carry)(const rimini_geometry* m, const double* x, const double* d, double t, const double* y,
                                int64_t count, double* tangents);
/* Takes tangents from x to any y, in place. */
typedef int32_t (*rimini_transport)(const rimini_geometry* m, const double* x, const double* y, int64_t count,
                                    double* tangents);

struct rimini_manifold_table {
    int64_t struct_size;

    /* Required: create, project_point, project_tangent, and retract or exp. `self` may stay NULL. */
    int32_t (*create)(const rimini_host* host, const rimini_options* options, rimini_manifold_info* info, void** self);
    void (*destroy)(void* self);
    /* In place: moves finite coordinates onto the manifold and fills the cache. `defect` is how far they moved,
     * relative to their size. Fails with RIMINI_ERROR_POINT if they single out no point; the message goes on from the
     * point's name, as in "is not positive definite". */
    int32_t (*project_point)(const rimini_geometry* m, double* x, double* defect);
    /* The tangent part of an ambient vector, in stored form. */
    int32_t (*project_tangent)(const rimini_geometry* m, const double* x, const double* ambient, double* v);

    /* A retraction and a vector transport along it. Without `retract` the geodesic serves; without
     * `carry_retraction`, vector_transport does. */
    rimini_prepare prepare_retraction;
    rimini_move retract;
    rimini_carry carry_retraction;

    /* The exact operations. Nothing stands in for a missing exp, log or transport unless the user asks for that.
     * Without `carry_geodesic`, `transport` serves. log and transport may return RIMINI_NOT_UNIQUE. */
    rimini_prepare prepare_geodesic;
    rimini_move exp;
    rimini_carry carry_geodesic;
    int32_t (*log)(const rimini_geometry* m, const double* x, int64_t count, const double* points, double* tangents);
    rimini_transport transport;
    /* Default: the length of the log. */
    int32_t (*distance)(const rimini_geometry* m, const double* x, const double* y, double* distance);

    /* Stand-ins for log and transport. Defaults: the log, or else the tangent part of y - x; and projection. */
    int32_t (*inverse_retract)(const rimini_geometry* m, const double* x, const double* y, double* v);
    rimini_transport vector_transport;

    /* The metric, of u with each of `count` tangents. NULL means the dot product of the stored forms. */
    int32_t (*inner)(const rimini_geometry* m, const double* x, const double* u, int64_t count, const double* tangents,
                     double* products);
    /* From the stored form to ambient coordinates. NULL means that they are the same. */
    int32_t (*to_ambient)(const rimini_geometry* m, const double* x, const double* v, double* ambient);
    /* In place: removes the drift from the tangent space that rounding causes. Default: project again. */
    int32_t (*clean_tangent)(const rimini_geometry* m, const double* x, double* v);
    /* Default: project_tangent, which is right for the ambient metric. Required with `inner` or `to_ambient`. */
    int32_t (*convert_gradient)(const rimini_geometry* m, const double* x, const double* euclidean, double* gradient);
    /* The Riemannian Hessian applied to the stored v, from the Euclidean gradient and the Euclidean Hessian applied to
     * v. Without it, algorithms use differences of gradients. */
    int32_t (*convert_hessian)(const rimini_geometry* m, const double* x, const double* euclidean_gradient,
                               const double* v, const double* euclidean_product, double* product);
    /* In place: turns `size` standard normal numbers into a point. Default: project_point. */
    int32_t (*random_point)(const rimini_geometry* m, double* x);
    /* The table of an extension, or NULL. */
    const void* (*extension)(const rimini_geometry* m, const char* name);
};

#define RIMINI_HAS_EXP 1
#define RIMINI_HAS_LOG 2
#define RIMINI_HAS_TRANSPORT 4
#define RIMINI_HAS_HESSIAN_CONVERSION 8
#define RIMINI_HAS_DOT_METRIC 16     /* the metric is the dot product of the stored forms */
#define RIMINI_HAS_AMBIENT_METRIC 32 /* tangents are ambient, and the gradient is a projection */
#define RIMINI_HAS_STAND_INS 64      /* geometry=approximate: exp, log and transport are the retraction's */

/* `operations` has the defaults filled in. Only these can be NULL there: the two `prepare` entries, `destroy`, and
 * those that `features` shows to be missing (exp, log, distance, transport, carry_geodesic, convert_hessian). */
struct rimini_geometry {
    int64_t struct_size;
    const rimini_host* host;
    void* self;
    const rimini_manifold_info* info;
    const rimini_manifold_table* operations;
    int64_t features;
    const char* name; /* "spd" */
    const char* spec; /* "spd(n=3)" */
};

/* ---- Problems --------------------------------------------------------------------------------------------------- */

/* Dense and column-major if `row` is NULL; else `count` entries whose indices the host has checked. */
typedef struct rimini_data {
    int64_t struct_size;
    int64_t rows, columns, count;
    const int64_t* row;
    const int64_t* column;
    const double* values; /* not yet checked for being finite */
} rimini_data;

#define RIMINI_PROBLEM_EUCLIDEAN 1      /* derivatives are Euclidean and ambient, and the host converts them */
#define RIMINI_PROBLEM_HESSIAN 2        /* `hessian` works */
#define RIMINI_PROBLEM_PRECONDITIONER 4 /* `precondition` works */
#define RIMINI_PROBLEM_INDIVISIBLE 8    /* the cost is no sum over its data, so the host refuses shards of it */

typedef struct rimini_problem_info {
    int64_t struct_size;
    int64_t flags;
    const char* algorithm; /* the spec that "auto" should take, or NULL; valid while the evaluator lives */
    /* For a weighted average, the sum of this data's weights before normalizing, by which the host combines shards.
     * 0 means that the costs of shards add up. */
    double mass;
} rimini_problem_info;

/* The instance holds the data. Each solve opens an evaluator, which holds the scratch space and only reads the data.
 * Evaluators may be used side by side, but never during or after a set_data, except to be closed. */
typedef struct rimini_problem_table {
    int64_t struct_size;
    const char* data;    /* the names that set_data takes, as "points, weights"; or NULL */
    const char* results; /* the names that `result` takes, or NULL */

    /* Required: create, open and evaluate. Each geometry outlives the instance or evaluator that it is given to. */
    int32_t (*create)(const rimini_host* host, const rimini_options* options, const rimini_geometry* m, void** self);
    void (*destroy)(void* self);
    /* Checks and copies. On failure the earlier data stays. */
    int32_t (*set_data)(void* self, const char* name, const rimini_data* data);
    /* Fails with RIMINI_ERROR_STATE if data is missing. */
    int32_t (*open)(void* self, const rimini_geometry* m, rimini_problem_info* info, void** evaluator);
    void (*close)(void* evaluator);

    /* `gradient` may be NULL. May return RIMINI_CANNOT_EVALUATE. */
    int32_t (*evaluate)(void* evaluator, const double* x, double* cost, double* gradient);
    /* Both are called only at the x of the latest evaluation, which asked for a gradient, so they can reuse its work.
     * With RIMINI_PROBLEM_EUCLIDEAN, v and the product are ambient for both. */
    int32_t (*hessian)(void* evaluator, const double* x, const double* v, double* product);
    int32_t (*precondition)(void* evaluator, const double* x, const double* v, double* product);
    /* The norm of the rounding error to expect in the latest gradient. A run ends when its gradient is smaller. */
    double (*rounding)(void* evaluator);

    /* Writes the coordinates of a start, which the host projects. */
    int32_t (*initial_point)(void* evaluator, int64_t seed, double* coordinates);
    /* Writes the shape, and the values unless x and `values` are NULL. */
    int32_t (*result)(void* evaluator, const char* name, const double* x, int64_t* rows, int64_t* columns,
                      double* values);
    const void* (*extension)(void* evaluator, const char* name);
} rimini_problem_table;

/* A cost as algorithms, flows and checks see it, with Riemannian derivatives in stored form at any point. The host's
 * own counts evaluations, remembers the last few, and returns RIMINI_CANNOT_EVALUATE for values that are not finite. */
typedef struct rimini_function {
    int64_t struct_size;
    void* self;
    const char* algorithm; /* the problem's suggestion for "auto", or NULL */
    int32_t (*evaluate)(void* self, const double* x, double* cost, double* gradient); /* `gradient` may be NULL */
    /* The rest are NULL where the problem has none. */
    int32_t (*hessian)(void* self, const double* x, const double* v, double* product);
    int32_t (*precondition)(void* self, const double* x, const double* v, double* product);
    /* The term that is not smooth, which `evaluate` leaves out, and its proximal map. */
    int32_t (*penalty)(void* self, const double* x, double* value);
    int32_t (*proximal)(void* self, const double* x, double step, double* y);
    const void* (*extension)(void* self, const char* name);
} rimini_function;

/* The extension of the host's function that tells how precise an answer has to be. Read it in `step`. */
#define RIMINI_GOAL_EXTENSION "rimini.goal/1"
typedef struct rimini_goal {
    int64_t struct_size;
    double gradient_norm; /* at which the run ends; 0 if there is none */
} rimini_goal;

/* The extension of a sharded problem's function. All ranks must call `sum` together. */
#define RIMINI_SHARD_EXTENSION "rimini.shard/1"
typedef struct rimini_shard {
    int64_t struct_size;
    void* self;
    int32_t rank, ranks;
    double share; /* this rank's part of the data, from 0 to 1 */
    /* This rank's term, such that the terms add up to the cost. Nothing is communicated, so a rank that gets an error
     * must go on to the next `sum` and give it as `status`; every rank's `sum` then returns it. */
    int32_t (*evaluate)(void* self, const double* x, double* cost, double* gradient);
    int32_t (*sum)(void* self, int32_t status, double* values, int64_t count);
} rimini_shard;

/* ---- Algorithms -------------------------------------------------------------------------------------------------
 * The loop, the stopping tests, the counts and the callbacks are the host's. It judges an iterate by the gradient
 * taken there if there is one, else by the step's latest gradient, and confirms before it stops. */

#define RIMINI_ALGORITHM_PENALTY 1 /* it minimizes costs with a penalty; other algorithms are refused for them */

typedef struct rimini_algorithm_table {
    int64_t struct_size;
    int64_t needs; /* of RIMINI_HAS_EXP, _LOG and _TRANSPORT; the host refuses a manifold that lacks one */
    int64_t flags;

    /* Required: create and step. m and f outlive the instance. */
    int32_t (*create)(const rimini_host* host, const rimini_options* options, const rimini_geometry* m,
                      const rimini_function* f, void** self);
    void (*destroy)(void* self);
    /* Forgets any earlier run. Evaluating at x costs nothing, since the host has just done so. */
    int32_t (*start)(void* self, const double* x);
    /* In place: one iteration. With RIMINI_NO_PROGRESS, RIMINI_CANNOT_EVALUATE or an error, the host discards x. */
    int32_t (*step)(void* self, double* x);

    /* What to report as the gradient norm of a cost that is not smooth. A negative norm says that in this run the
     * gradient's own will do. */
    int32_t (*stationarity)(void* self, const double* x, double* norm);
    /* A constant or counter by its name in lower case; returns 1 if there is one, else 0. */
    int32_t (*get)(void* self, const char* name, double* value);
    /* The name to report, for an algorithm that only chooses another; valid while the instance lives. */
    const char* (*choice)(void* self);
    /* The proven bound on the gap after k steps from a start with that gap and distance to the minimizer. A negative
     * gap and distance stand for the worst case. Fails with the reason where the theorem does not apply. */
    int32_t (*bound)(void* self, int64_t k, double gap, double distance, double* bound);

    /* Both or neither: the spec of the limiting flow (valid while the instance lives) with the time that one step
     * covers, and a way to multiply that time by a factor before `start`. */
    int32_t (*flow)(void* self, const char** spec, double* time_per_step);
    int32_t (*scale_time)(void* self, double factor);
    /* A value that its theory says never increases, at the iterate x of the latest start or step. */
    int32_t (*potential)(void* self, const double* x, double gap, const double* minimizer, double* value);
} rimini_algorithm_table;

/* An algorithm that a plugin steps itself. Entries of the table that the algorithm lacks are NULL, except `start`. */
typedef struct rimini_algorithm {
    int64_t struct_size;
    void* self;
    const rimini_algorithm_table* operations;
    const char* name;
} rimini_algorithm;

/* An algorithm inside the host's loop, for a plugin that wants a whole minimization. */
typedef struct rimini_minimizer {
    int64_t struct_size;
    void* self;
    int32_t (*run)(void* self, double* x, int32_t* converged); /* in place */
} rimini_minimizer;

/* ---- Flows and checks ------------------------------------------------------------------------------------------- */

typedef struct rimini_flow_table {
    int64_t struct_size;
    int64_t needs;

    /* Required: create and integrate. m and f outlive the instance. */
    int32_t (*create)(const rimini_host* host, const rimini_options* options, const rimini_geometry* m,
                      const rimini_function* f, void** self);
    void (*destroy)(void* self);
    /* From x0 at rest. The times are finite, not negative, and do not decrease. `error` estimates the largest distance
     * of a point from the true flow. */
    int32_t (*integrate)(void* self, const double* x0, int64_t count, const double* times, double* points,
                         double* velocities, double* error);
    const void* (*extension)(void* self, const char* name);
} rimini_flow_table;

typedef struct rimini_flow {
    int64_t struct_size;
    void* self;
    const rimini_flow_table* operations;
    const char* name;
} rimini_flow;

/* What a check examines. Fields that do not apply are NULL. */
typedef struct rimini_subject {
    int64_t struct_size;
    const rimini_geometry* geometry;
    const rimini_function* function;
    const char* algorithm; /* a spec for create_algorithm */
    const double* x;
    const double* minimizer;
} rimini_subject;

/* The API's checks are the plugins "flow_check", "gradient_check", "hessian_check" and "conformance". */
typedef struct rimini_check_table {
    int64_t struct_size;
    int32_t (*run)(const rimini_host* host, const rimini_options* options, const rimini_subject* subject,
                   rimini_report* report);
} rimini_check_table;

/* ---- The host's services ---------------------------------------------------------------------------------------- */

struct rimini_host {
    int64_t struct_size;
    int64_t threads; /* how many workers parallel_for may use */

    /* Records the sentence as this thread's last error, and returns `status`. */
    int32_t (*fail)(const rimini_host* host, int32_t status, const char* message);
    const char* (*last_error)(const rimini_host* host);
    void (*log)(const rimini_host* host, const char* message); /* not from a parallel task */

    /* How many values the user gave for a declared option; then its value or default, else NaN or NULL. */
    int32_t (*option_count)(const rimini_options* options, const char* name);
    double (*option_number)(const rimini_options* options, const char* name);
    const char* (*option_text)(const rimini_options* options, const char* name, int32_t index);

    /* Standard normal numbers that depend on the seed alone. */
    void (*random_normal)(const rimini_host* host, int64_t seed, int64_t count, double* values);
    /* Runs task(argument, index, worker) for each index below count, in any order, and waits. `worker` is below
     * `threads`, and names scratch space. For results that do not depend on threads, split work by the data's size. */
    void (*parallel_for)(const rimini_host* host, int64_t count,
                         void (*task)(void* argument, int64_t index, int32_t worker), void* argument);

    /* Checks a user's coordinates and makes the point block x of them. `what` names them in a message. */
    int32_t (*import_point)(const rimini_geometry* m, const char* what, const double* coordinates, double* x);

    /* Instances of other plugins. Each is given back to `release`, before the m and f that it was made with go. A
     * minimizer's spec takes the stopping options too. */
    int32_t (*create_geometry)(const rimini_host* host, const char* spec, const rimini_geometry** out);
    int32_t (*create_algorithm)(const rimini_host* host, const char* spec, const rimini_geometry* m,
                                const rimini_function* f, const rimini_algorithm** out);
    int32_t (*create_minimizer)(const rimini_host* host, const char* spec, const rimini_geometry* m,
                                const rimini_function* f, const rimini_minimizer** out);
    int32_t (*create_flow)(const rimini_host* host, const char* spec, const rimini_geometry* m,
                           const rimini_function* f, const rimini_flow** out);
    void (*release)(const rimini_host* host, const void* instance);

    /* A check's findings. Dots in a name nest it; parts that are all "0", "1", ... in order make a JSON list. */
    int32_t (*report_number)(rimini_report* report, const char* name, double value);
    int32_t (*report_flag)(rimini_report* report, const char* name, int32_t value);
    int32_t (*report_text)(rimini_report* report, const char* name, const char* value);
    int32_t (*report_series)(rimini_report* report, const char* name, int64_t count, const double* values);

    /* The table of a module that ships with the library, built for this processor; NULL after an error. Those tables
     * are private to the bundled plugins. */
    const void* (*module)(const rimini_host* host, const char* name);
};

#ifdef __cplusplus
}
#endif
#endif
