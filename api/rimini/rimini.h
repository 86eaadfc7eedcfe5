/* Rimini: minimization on Riemannian manifolds. This header is the whole user API, in the order that it is needed.
 *
 * Status    A call returns 0 (RIMINI_OK), a positive remark, or a negative error that rimini_last_error explains.
 *           A refused call leaves the caller's arrays untouched and sets a handle output to NULL.
 * Arrays    The caller owns them, and none is kept after a call. They are column-major doubles in ambient
 *           coordinates, complex numbers as (real, imaginary) pairs. An output may be the same array as an input.
 *           An array with no stated length has rimini_manifold_size entries.
 * Handles   The caller destroys each one once, in any order; a handle keeps alive what it was made from.
 * Strings   Arguments are copied. A returned string belongs to the library, for as long as its call states.
 * Threads   Contexts, manifolds and reports may be used from many threads at once. A problem may serve many running
 *           solvers, but cannot be changed while one runs. A solver serves one thread at a time. Breaking either rule
 *           gives RIMINI_ERROR_BUSY. Callbacks run on the calling thread only, and may call the library.
 * Specs     Things are chosen by text: "name" or "name(spec, key=value, ...)", as in "rnag_sc(L=10, mu=1)". Letter
 *           case and spaces do not matter. An `options` argument is such a list without the name, or NULL.
 */
#ifndef RIMINI_RIMINI_H
#define RIMINI_RIMINI_H

#include <stdint.h>

#define RIMINI_VERSION_MAJOR 1
#define RIMINI_VERSION_MINOR 0
#define RIMINI_VERSION_PATCH 0

#if defined(__GNUC__)
#define RIMINI_API __attribute__((visibility("default")))
#else
#define RIMINI_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define RIMINI_OK 0
#define RIMINI_CANNOT_EVALUATE 1 /* from a callback: not here, try a shorter step */
#define RIMINI_STOP 2            /* from a callback: end the run as stopped_by_user */
#define RIMINI_NOT_UNIQUE 3      /* the points are joined by several shortest geodesics, and one was chosen */
#define RIMINI_FINISHED 4        /* from rimini_solver_step: the run has ended */

#define RIMINI_ERROR_ARGUMENT (-1)    /* NULL, a wrong size, a value that is not finite, bad data */
#define RIMINI_ERROR_SPEC (-2)        /* a malformed spec, an unknown name, an option out of range */
#define RIMINI_ERROR_POINT (-3)       /* a point off the manifold, or a vector that is not tangent */
#define RIMINI_ERROR_UNSUPPORTED (-4) /* the manifold, problem or algorithm lacks what the call needs */
#define RIMINI_ERROR_PLUGIN (-5)      /* a plugin cannot be loaded, or broke its contract */
#define RIMINI_ERROR_CALLBACK (-6)    /* a callback failed, or gave values that are not finite at the start */
#define RIMINI_ERROR_NUMERICAL (-7)   /* overflow, or a computation that did not converge */
#define RIMINI_ERROR_MEMORY (-8)      /* a size that cannot be allocated */
#define RIMINI_ERROR_STATE (-9)       /* a call out of order, or data not yet given */
#define RIMINI_ERROR_BUSY (-10)       /* the handle is in use */
#define RIMINI_ERROR_FILE (-11)       /* a checkpoint that cannot be written, or is damaged or foreign */

typedef struct rimini_context rimini_context;
typedef struct rimini_manifold rimini_manifold;
typedef struct rimini_problem rimini_problem;
typedef struct rimini_solver rimini_solver;
typedef struct rimini_report rimini_report;

/* "MAJOR.MINOR.PATCH" of the loaded library. Valid for ever. */
RIMINI_API const char* rimini_version(void);

/* This thread's last failure or stalled run, as a sentence; never NULL. Valid until this thread's next call. */
RIMINI_API const char* rimini_last_error(void);

/* ---- Contexts: the loaded plugins and the worker threads -------------------------------------------------------- */

/* Loads the bundled plugins, then those in the folders of RIMINI_PLUGIN_PATH. The one option is "threads=N": 1 unless
 * given, and 0 for every core. Results do not depend on it. */
RIMINI_API int32_t rimini_context_create(const char* options, rimini_context** out);
RIMINI_API void rimini_context_destroy(rimini_context* context); /* every destroy call accepts NULL */

/* Adds all the plugins of a shared object, or none. Loading a file again does nothing. */
RIMINI_API int32_t rimini_context_load_plugin(rimini_context* context, const char* path);

/* Adds a plugin that is part of the program (see plugin.h). The descriptor, its options and its table are copied. */
struct rimini_descriptor;
RIMINI_API int32_t rimini_context_register(rimini_context* context, const struct rimini_descriptor* descriptor);

/* Lists what is loaded. Under "manifolds", "algorithms", "problems", "flows" and "checks", each plugin's name holds its
 * "help", "origin", "example", "operations", "options" and, by kind, "needs", "data" and "results". "solver_options"
 * holds the options that every solver takes, "failures" the files that did not load, and "instruction_set" and
 * "threads" what this context uses. */
RIMINI_API int32_t rimini_context_list(const rimini_context* context, rimini_report** out);

/* Sends remarks from the library and its plugins to a callback, or with NULL nowhere, which is the default. */
typedef void (*rimini_logger)(void* user, const char* message);
RIMINI_API int32_t rimini_context_set_logger(rimini_context* context, rimini_logger logger, void* user);

/* ---- Manifolds --------------------------------------------------------------------------------------------------
 * A point or tangent within a relative 1e-4 of being one is projected; one further off gives RIMINI_ERROR_POINT. An
 * exact operation that the manifold lacks gives RIMINI_ERROR_UNSUPPORTED. */

RIMINI_API int32_t rimini_manifold_create(rimini_context* context, const char* spec, rimini_manifold** out);
RIMINI_API void rimini_manifold_destroy(rimini_manifold* manifold);

/* The doubles in a point, and in a tangent; or a negative status. */
RIMINI_API int64_t rimini_manifold_size(const rimini_manifold* manifold);

/* "dimension"; the shape "rows", "columns", "slices" and "complex" (0 or 1); "curvature_min" and "curvature_max"
 * (infinite where there is no bound); "has_exp", "has_log" and "has_transport" (0 or 1). */
RIMINI_API int32_t rimini_manifold_get(const rimini_manifold* manifold, const char* name, double* value);

/* The same seed gives the same point. */
RIMINI_API int32_t rimini_manifold_random_point(const rimini_manifold* manifold, int64_t seed, double* x);
/* RIMINI_OK if x would be accepted as a point. */
RIMINI_API int32_t rimini_manifold_check_point(const rimini_manifold* manifold, const double* x);
/* Moves the coordinates x onto the manifold, however far off they are, though not always to the nearest point. Gives
 * RIMINI_ERROR_POINT where they single out none, as 0 does for the sphere or an indefinite matrix for spd. */
RIMINI_API int32_t rimini_manifold_project_point(const rimini_manifold* manifold, const double* x, double* y);
/* w is the part of any ambient v that is tangent at x. */
RIMINI_API int32_t rimini_manifold_project_tangent(const rimini_manifold* manifold, const double* x, const double* v,
                                                   double* w);
RIMINI_API int32_t rimini_manifold_inner(const rimini_manifold* manifold, const double* x, const double* u,
                                         const double* v, double* inner);
RIMINI_API int32_t rimini_manifold_retract(const rimini_manifold* manifold, const double* x, const double* v,
                                           double* y);
RIMINI_API int32_t rimini_manifold_exp(const rimini_manifold* manifold, const double* x, const double* v, double* y);
/* log and transport (parallel, of v from x to y along the shortest geodesic) may return RIMINI_NOT_UNIQUE. */
RIMINI_API int32_t rimini_manifold_log(const rimini_manifold* manifold, const double* x, const double* y, double* v);
RIMINI_API int32_t rimini_manifold_transport(const rimini_manifold* manifold, const double* x, const double* y,
                                             const double* v, double* w);
RIMINI_API int32_t rimini_manifold_distance(const rimini_manifold* manifold, const double* x, const double* y,
                                            double* distance);
/* The Riemannian gradient at x, from the Euclidean one. */
RIMINI_API int32_t rimini_manifold_convert_gradient(const rimini_manifold* manifold, const double* x,
                                                    const double* euclidean_gradient, double* gradient);
/* The Riemannian Hessian at x applied to v, from the Euclidean gradient and the Euclidean Hessian applied to v. */
RIMINI_API int32_t rimini_manifold_convert_hessian(const rimini_manifold* manifold, const double* x,
                                                   const double* euclidean_gradient, const double* v,
                                                   const double* euclidean_product, double* product);

/* ---- Problems --------------------------------------------------------------------------------------------------- */

/* Writes the cost at x, and the Euclidean gradient unless `gradient` is NULL. Every callback that returns a status
 * returns 0, RIMINI_CANNOT_EVALUATE, RIMINI_STOP, or a negative number for an error. */
typedef int32_t (*rimini_objective)(void* user, int64_t size, const double* x, double* cost, double* gradient);

/* `user` must stay valid for as long as the problem is evaluated. */
RIMINI_API int32_t rimini_problem_create(const rimini_manifold* manifold, rimini_objective objective, void* user,
                                         rimini_problem** out);
RIMINI_API int32_t rimini_problem_create_builtin(const rimini_manifold* manifold, const char* spec,
                                                 rimini_problem** out);
RIMINI_API void rimini_problem_destroy(rimini_problem* problem);

/* Data for a built-in problem is checked and copied; if it is refused, earlier data stays. Indices count from 0. */
RIMINI_API int32_t rimini_problem_set_dense(rimini_problem* problem, const char* name, int64_t rows, int64_t columns,
                                            const double* values);
RIMINI_API int32_t rimini_problem_set_sparse(rimini_problem* problem, const char* name, int64_t rows, int64_t columns,
                                             int64_t count, const int64_t* row, const int64_t* column,
                                             const double* values);

/* What the objective's gradient is: "euclidean" (the default), "riemannian" (the Hessian then is too), or
 * "finite_difference" (the objective is asked for costs only). Not for built-in problems, like the next two calls. */
RIMINI_API int32_t rimini_problem_set_gradient(rimini_problem* problem, const char* kind);

/* Writes the product of a linear operator at x with the tangent v. Setting NULL removes the operator. */
typedef int32_t (*rimini_operator)(void* user, int64_t size, const double* x, const double* v, double* product);
RIMINI_API int32_t rimini_problem_set_hessian(rimini_problem* problem, rimini_operator hessian, void* user);
/* A positive definite approximation of the inverse of the Riemannian Hessian. Its product is projected. */
RIMINI_API int32_t rimini_problem_set_preconditioner(rimini_problem* problem, rimini_operator preconditioner,
                                                     void* user);

/* Adds to the cost a term psi that is not smooth. The proximal map writes the point y that minimizes
 * psi(y) + d(x, y)^2 / (2 step). Give both callbacks, or neither to remove the term. */
typedef int32_t (*rimini_penalty)(void* user, int64_t size, const double* x, double* value);
typedef int32_t (*rimini_proximal)(void* user, int64_t size, const double* x, double step, double* y);
RIMINI_API int32_t rimini_problem_set_penalty(rimini_problem* problem, rimini_penalty penalty, rimini_proximal proximal,
                                              void* user);

/* The problem's own starting point if it has one, else a random point. */
RIMINI_API int32_t rimini_problem_initial_point(rimini_problem* problem, int64_t seed, double* x, int64_t size);

/* The cost at x, and the Riemannian gradient unless `gradient` is NULL. A penalty counts in the cost alone. */
RIMINI_API int32_t rimini_problem_evaluate(rimini_problem* problem, const double* x, int64_t size, double* cost,
                                           double* gradient);

/* A matrix that a built-in problem derives from the point x, such as "eigenvalues": its shape, then its values. */
RIMINI_API int32_t rimini_problem_result_shape(rimini_problem* problem, const char* name, int64_t* rows,
                                               int64_t* columns);
RIMINI_API int32_t rimini_problem_result(rimini_problem* problem, const char* name, const double* x, int64_t size,
                                         double* values, int64_t count);

/* ---- Solvers ----------------------------------------------------------------------------------------------------
 * Beside its algorithm's options, every solver takes gradient_tolerance, relative_tolerance, cost_target,
 * max_iterations, max_evaluations, time_limit, geometry, history and monitor. */

/* A NULL spec means "auto". */
RIMINI_API int32_t rimini_solver_create(rimini_problem* problem, const char* spec, rimini_solver** out);
RIMINI_API void rimini_solver_destroy(rimini_solver* solver);

/* Changes an option for later runs, and abandons a run that was begun with rimini_solver_start. */
RIMINI_API int32_t rimini_solver_set(rimini_solver* solver, const char* option, double value);
RIMINI_API int32_t rimini_solver_set_text(rimini_solver* solver, const char* option, const char* value);

/* Minimizes from x, and leaves the result there. RIMINI_OK says that the run ended for one of the stop reasons, not
 * that it converged. After an error x is untouched if the run never began, and else the last good iterate. */
RIMINI_API int32_t rimini_solver_run(rimini_solver* solver, double* x, int64_t size);

/* Of the latest run: "cost", "gradient_norm", "converged", "iterations", "cost_evaluations", "gradient_evaluations",
 * "hessian_evaluations", "monitor_evaluations", "seconds", and for a sharded problem "rounds" and "bytes". Also the
 * constants that the algorithm offers, such as "L", "zeta" or "discrepancy". A callback may call this and the other
 * getters on its own solver. A run that was refused counts as the latest, and has not converged. */
RIMINI_API int32_t rimini_solver_get(const rimini_solver* solver, const char* name, double* value);

/* These strings are never NULL, and are valid until the solver is next changed, run or destroyed. They are empty
 * while another thread uses the solver.
 * The stop reason is "gradient_tolerance", "cost_target", "precision_limit" (these three count as converged),
 * "max_iterations", "max_evaluations", "time_limit", "stopped_by_user" or "stalled"; "" if no run has ended for one. */
RIMINI_API const char* rimini_solver_stop_reason(const rimini_solver* solver);
/* The same as a sentence, with advice where the run stalled. */
RIMINI_API const char* rimini_solver_message(const rimini_solver* solver);
/* The name of the algorithm at work: for "auto", its choice. */
RIMINI_API const char* rimini_solver_algorithm(const rimini_solver* solver);

/* The bound on f(x_k) - f* that the algorithm's paper proves for the solver's constants; it needs `diameter`. */
RIMINI_API int32_t rimini_solver_bound(const rimini_solver* solver, int64_t iteration, double* bound);

/* Called at the start (iteration 0) and after each iteration; it returns 0, RIMINI_STOP or an error. NULL removes it.
 * The accelerated methods evaluate beside their iterates, so a callback, a history or single steps cost them one more
 * evaluation per iteration, counted only in "monitor_evaluations". With "monitor=estimate" they report the values
 * that they have instead. */
typedef int32_t (*rimini_observer)(void* user, int64_t iteration, int64_t size, const double* x, double cost,
                                   double gradient_norm);
RIMINI_API int32_t rimini_solver_set_observer(rimini_solver* solver, rimini_observer observer, void* user);

/* Ends the current run as stopped_by_user after its iteration; a later run is not affected. Safe from any thread and
 * from a signal handler. */
RIMINI_API void rimini_solver_request_stop(rimini_solver* solver);

/* With "history=1", one value per iteration from 0 of "cost", "gradient_norm", "cost_evaluations",
 * "gradient_evaluations", "hessian_evaluations" or "seconds". Copies at most `capacity` values, and returns how many
 * there are, or a negative status. */
RIMINI_API int64_t rimini_solver_history(const rimini_solver* solver, const char* name, double* values,
                                         int64_t capacity);

/* Makes runs save their point and counts to a file every `seconds` and at their end, atomically, and continue from
 * that file where it exists. A NULL path turns this off. */
RIMINI_API int32_t rimini_solver_set_checkpoint(rimini_solver* solver, const char* path, double seconds);

/* Single steps: start, then step until it returns RIMINI_FINISHED or an error. Each step writes the iterate to x. */
RIMINI_API int32_t rimini_solver_start(rimini_solver* solver, const double* x, int64_t size);
RIMINI_API int32_t rimini_solver_step(rimini_solver* solver, double* x, int64_t size);

/* ---- Reverse communication: the caller's loop evaluates, with no callback ---------------------------------------
 * Create the problem here, then a solver, and call rimini_solver_start. Then ask and tell in turn until the request is
 * RIMINI_REQUEST_DONE. The solver may be started again or destroyed at any point. */

#define RIMINI_REQUEST_DONE 0           /* x is the result */
#define RIMINI_REQUEST_COST 1           /* tell the cost at x */
#define RIMINI_REQUEST_GRADIENT 2       /* tell the cost and the gradient at x */
#define RIMINI_REQUEST_HESSIAN 3        /* tell the Hessian at x applied to rimini_solver_direction */
#define RIMINI_REQUEST_PRECONDITIONER 4 /* the same for the preconditioner */

/* The options "hessian=1" and "preconditioner=1" say that the caller can answer those requests. */
RIMINI_API int32_t rimini_problem_create_reverse(const rimini_manifold* manifold, const char* options,
                                                 rimini_problem** out);
RIMINI_API int32_t rimini_solver_ask(rimini_solver* solver, int32_t* request, double* x, int64_t size);
RIMINI_API int32_t rimini_solver_direction(const rimini_solver* solver, double* v, int64_t size);
/* `status` is what a callback would return; unless it is 0, the cost and values are not read. `values` is the gradient
 * or product, and may be NULL if none is due. */
RIMINI_API int32_t rimini_solver_tell(rimini_solver* solver, int32_t status, double cost, const double* values,
                                      int64_t size);

/* ---- Sharded problems: each process holds part of a sum ---------------------------------------------------------
 * Make the problem a shard before giving it data. From then on all ranks make the same calls to run, step, evaluate
 * and find an initial point, and all get the same result or an error. The start is that of rank 0. */

typedef struct rimini_collectives {
    int64_t struct_size; /* sizeof(rimini_collectives) */
    void* self;
    int32_t rank;
    int32_t ranks;
    /* Replaces values by their sums over all ranks, which must be the same bits on each. Returns 0 or an error. */
    int32_t (*sum)(void* self, double* values, int64_t count);
    void (*release)(void* self); /* called once when the problem has no more use for self; may be NULL */
} rimini_collectives;

/* The table is copied. If the call is refused, `release` is not called. */
RIMINI_API int32_t rimini_problem_set_collectives(rimini_problem* problem, const rimini_collectives* collectives);
/* The same over a duplicate of an MPI communicator, given as its Fortran handle (MPI_Comm_c2f). Collective. */
RIMINI_API int32_t rimini_problem_set_communicator(rimini_problem* problem, int32_t communicator);

/* ---- Flows and checks -------------------------------------------------------------------------------------------
 * A check that ran returns RIMINI_OK whatever it found; the verdict is in the report. */

/* The flow `spec` from x0 at rest, at `count` times that do not decrease: one point (and velocity) per time. */
RIMINI_API int32_t rimini_flow_integrate(rimini_problem* problem, const char* spec, const double* x0, int64_t count,
                                         const double* times, double* points);
RIMINI_API int32_t rimini_flow_velocities(rimini_problem* problem, const char* spec, const double* x0, int64_t count,
                                          const double* times, double* points, double* velocities);

/* Compares the solver's algorithm with its flow. The report has "flow", "order", "max_distance" and "consistent". */
RIMINI_API int32_t rimini_flow_check(rimini_solver* solver, const char* options, const double* x0, rimini_report** out);
/* The same with a known minimizer, for the Lyapunov functions and bounds. With NULL the check may search for one. */
RIMINI_API int32_t rimini_flow_check_at(rimini_solver* solver, const char* options, const double* x0,
                                        const double* minimizer, rimini_report** out);

/* Taylor tests of the derivatives at x, or with NULL at a random point. The report has "passed" and "slope". */
RIMINI_API int32_t rimini_problem_check_gradient(rimini_problem* problem, const char* options, const double* x,
                                                 rimini_report** out);
RIMINI_API int32_t rimini_problem_check_hessian(rimini_problem* problem, const char* options, const double* x,
                                                rimini_report** out);

/* The conformance suite. The report has "passed", and a verdict for each identity under "identities". */
RIMINI_API int32_t rimini_manifold_check(const rimini_manifold* manifold, const char* options, rimini_report** out);
/* Loads a file and checks the example of each manifold in it. The report has "passed", "plugins" (the names in the
 * file) and those manifolds' reports under "manifolds". */
RIMINI_API int32_t rimini_context_check_plugin(rimini_context* context, const char* path, rimini_report** out);

/* ---- Reports ----------------------------------------------------------------------------------------------------
 * A report is a tree of figures, named by paths such as "lyapunov.decreased". What it returns lives as long as it. */

RIMINI_API void rimini_report_destroy(rimini_report* report);
/* The whole tree; numbers that are not finite are null. NULL for a NULL report. */
RIMINI_API const char* rimini_report_json(const rimini_report* report);
/* A number, or true and false as 1 and 0. */
RIMINI_API int32_t rimini_report_get(const rimini_report* report, const char* name, double* value);
/* NULL if there is no such text. */
RIMINI_API const char* rimini_report_text(const rimini_report* report, const char* name);
/* Copies at most `capacity` values of a list of numbers, and returns how many there are, or a negative status. */
RIMINI_API int64_t rimini_report_series(const rimini_report* report, const char* name, double* values,
                                        int64_t capacity);

#ifdef __cplusplus
}
#endif
#endif
