! rimini.h, declared one to one. Strings end in c_null_char; arrays of doubles, and whatever may be NULL, are addresses.
module rimini_c
   use, intrinsic :: iso_c_binding, only: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr
   implicit none
   private :: c_char, c_double, c_funptr, c_int32_t, c_int64_t, c_ptr

   integer, parameter :: rimini_ok = 0
   integer, parameter :: rimini_cannot_evaluate = 1
   integer, parameter :: rimini_stop = 2
   integer, parameter :: rimini_not_unique = 3
   integer, parameter :: rimini_finished = 4
   integer, parameter :: rimini_error_argument = -1
   integer, parameter :: rimini_error_spec = -2
   integer, parameter :: rimini_error_point = -3
   integer, parameter :: rimini_error_unsupported = -4
   integer, parameter :: rimini_error_plugin = -5
   integer, parameter :: rimini_error_callback = -6
   integer, parameter :: rimini_error_numerical = -7
   integer, parameter :: rimini_error_memory = -8
   integer, parameter :: rimini_error_state = -9
   integer, parameter :: rimini_error_busy = -10
   integer, parameter :: rimini_error_file = -11
   integer, parameter :: rimini_request_done = 0
   integer, parameter :: rimini_request_cost = 1
   integer, parameter :: rimini_request_gradient = 2
   integer, parameter :: rimini_request_hessian = 3
   integer, parameter :: rimini_request_preconditioner = 4

   type, bind(c) :: rimini_collectives_table
      integer(c_int64_t) :: struct_size
      type(c_ptr) :: self
      integer(c_int32_t) :: rank, ranks
      type(c_funptr) :: sum, release
   end type

   interface
      type(c_ptr) function rimini_version() bind(c)
         import
      end function
      type(c_ptr) function rimini_last_error() bind(c)
         import
      end function
      integer(c_int32_t) function rimini_context_create(options, out) bind(c)
         import
         character(kind=c_char), intent(in) :: options(*)
         type(c_ptr), intent(out) :: out
      end function
      subroutine rimini_context_destroy(context) bind(c)
         import
         type(c_ptr), value :: context
      end subroutine
      integer(c_int32_t) function rimini_context_load_plugin(context, path) bind(c)
         import
         type(c_ptr), value :: context
         character(kind=c_char), intent(in) :: path(*)
      end function
      integer(c_int32_t) function rimini_context_register(context, descriptor) bind(c)
         import
         type(c_ptr), value :: context, descriptor
      end function
      integer(c_int32_t) function rimini_context_list(context, out) bind(c)
         import
         type(c_ptr), value :: context
         type(c_ptr), intent(out) :: out
      end function
      integer(c_int32_t) function rimini_context_set_logger(context, logger, user) bind(c)
         import
         type(c_ptr), value :: context, user
         type(c_funptr), value :: logger
      end function
      integer(c_int32_t) function rimini_manifold_create(context, spec, out) bind(c)
         import
         type(c_ptr), value :: context
         character(kind=c_char), intent(in) :: spec(*)
         type(c_ptr), intent(out) :: out
      end function
      subroutine rimini_manifold_destroy(manifold) bind(c)
         import
         type(c_ptr), value :: manifold
      end subroutine
      integer(c_int64_t) function rimini_manifold_size(manifold) bind(c)
         import
         type(c_ptr), value :: manifold
      end function
      integer(c_int32_t) function rimini_manifold_get(manifold, name, value) bind(c)
         import
         type(c_ptr), value :: manifold
         character(kind=c_char), intent(in) :: name(*)
         real(c_double), intent(inout) :: value
      end function
      integer(c_int32_t) function rimini_manifold_random_point(manifold, seed, x) bind(c)
         import
         type(c_ptr), value :: manifold, x
         integer(c_int64_t), value :: seed
      end function
      integer(c_int32_t) function rimini_manifold_check_point(manifold, x) bind(c)
         import
         type(c_ptr), value :: manifold, x
      end function
      integer(c_int32_t) function rimini_manifold_project_point(manifold, x, y) bind(c)
         import
         type(c_ptr), value :: manifold, x, y
      end function
      integer(c_int32_t) function rimini_manifold_project_tangent(manifold, x, v, w) bind(c)
         import
         type(c_ptr), value :: manifold, x, v, w
      end function
      integer(c_int32_t) function rimini_manifold_inner(manifold, x, u, v, inner) bind(c)
         import
         type(c_ptr), value :: manifold, x, u, v
         real(c_double), intent(inout) :: inner
      end function
      integer(c_int32_t) function rimini_manifold_retract(manifold, x, v, y) bind(c)
         import
         type(c_ptr), value :: manifold, x, v, y
      end function
      integer(c_int32_t) function rimini_manifold_exp(manifold, x, v, y) bind(c)
         import
         type(c_ptr), value :: manifold, x, v, y
      end function
      integer(c_int32_t) function rimini_manifold_log(manifold, x, y, v) bind(c)
         import
         type(c_ptr), value :: manifold, x, y, v
      end function
      integer(c_int32_t) function rimini_manifold_transport(manifold, x, y, v, w) bind(c)
         import
         type(c_ptr), value :: manifold, x, y, v, w
      end function
      integer(c_int32_t) function rimini_manifold_distance(manifold, x, y, distance) bind(c)
         import
         type(c_ptr), value :: manifold, x, y
         real(c_double), intent(inout) :: distance
      end function
      integer(c_int32_t) function rimini_manifold_convert_gradient(manifold, x, euclidean_gradient, gradient) bind(c)
         import
         type(c_ptr), value :: manifold, x, euclidean_gradient, gradient
      end function
      integer(c_int32_t) function rimini_manifold_convert_hessian(manifold, x, euclidean_gradient, v, &
            euclidean_product, product) bind(c)
         import
         type(c_ptr), value :: manifold, x, euclidean_gradient, v, euclidean_product, product
      end function
      integer(c_int32_t) function rimini_problem_create(manifold, objective, user, out) bind(c)
         import
         type(c_ptr), value :: manifold, user
         type(c_funptr), value :: objective
         type(c_ptr), intent(out) :: out
      end function
      integer(c_int32_t) function rimini_problem_create_builtin(manifold, spec, out) bind(c)
         import
         type(c_ptr), value :: manifold
         character(kind=c_char), intent(in) :: spec(*)
         type(c_ptr), intent(out) :: out
      end function
      subroutine rimini_problem_destroy(problem) bind(c)
         import
         type(c_ptr), value :: problem
      end subroutine
      integer(c_int32_t) function rimini_problem_set_dense(problem, name, rows, columns, values) bind(c)
         import
         type(c_ptr), value :: problem, values
         character(kind=c_char), intent(in) :: name(*)
         integer(c_int64_t), value :: rows, columns
      end function
      integer(c_int32_t) function rimini_problem_set_sparse(problem, name, rows, columns, count, row, column, values) &
            bind(c)
         import
         type(c_ptr), value :: problem, values
         character(kind=c_char), intent(in) :: name(*)
         integer(c_int64_t), value :: rows, columns, count
         integer(c_int64_t), intent(in) :: row(*), column(*)
      end function
      integer(c_int32_t) function rimini_problem_set_gradient(problem, kind) bind(c)
         import
         type(c_ptr), value :: problem
         character(kind=c_char), intent(in) :: kind(*)
      end function
      integer(c_int32_t) function rimini_problem_set_hessian(problem, hessian, user) bind(c)
         import
         type(c_ptr), value :: problem, user
         type(c_funptr), value :: hessian
      end function
      integer(c_int32_t) function rimini_problem_set_preconditioner(problem, preconditioner, user) bind(c)
         import
         type(c_ptr), value :: problem, user
         type(c_funptr), value :: preconditioner
      end function
      integer(c_int32_t) function rimini_problem_set_penalty(problem, penalty, proximal, user) bind(c)
         import
         type(c_ptr), value :: problem, user
         type(c_funptr), value :: penalty, proximal
      end function
      integer(c_int32_t) function rimini_problem_initial_point(problem, seed, x, size) bind(c)
         import
         type(c_ptr), value :: problem, x
         integer(c_int64_t), value :: seed, size
      end function
      integer(c_int32_t) function rimini_problem_evaluate(problem, x, size, cost, gradient) bind(c)
         import
         type(c_ptr), value :: problem, x, gradient
         integer(c_int64_t), value :: size
         real(c_double), intent(inout) :: cost
      end function
      integer(c_int32_t) function rimini_problem_result_shape(problem, name, rows, columns) bind(c)
         import
         type(c_ptr), value :: problem
         character(kind=c_char), intent(in) :: name(*)
         integer(c_int64_t), intent(inout) :: rows, columns
      end function
      integer(c_int32_t) function rimini_problem_result(problem, name, x, size, values, count) bind(c)
         import
         type(c_ptr), value :: problem, x, values
         character(kind=c_char), intent(in) :: name(*)
         integer(c_int64_t), value :: size, count
      end function
      integer(c_int32_t) function rimini_solver_create(problem, spec, out) bind(c)
         import
         type(c_ptr), value :: problem
         character(kind=c_char), intent(in) :: spec(*)
         type(c_ptr), intent(out) :: out
      end function
      subroutine rimini_solver_destroy(solver) bind(c)
         import
         type(c_ptr), value :: solver
      end subroutine
      integer(c_int32_t) function rimini_solver_set(solver, option, value) bind(c)
         import
         type(c_ptr), value :: solver
         character(kind=c_char), intent(in) :: option(*)
         real(c_double), value :: value
      end function
      integer(c_int32_t) function rimini_solver_set_text(solver, option, value) bind(c)
         import
         type(c_ptr), value :: solver
         character(kind=c_char), intent(in) :: option(*), value(*)
      end function
      integer(c_int32_t) function rimini_solver_run(solver, x, size) bind(c)
         import
         type(c_ptr), value :: solver, x
         integer(c_int64_t), value :: size
      end function
      integer(c_int32_t) function rimini_solver_get(solver, name, value) bind(c)
         import
         type(c_ptr), value :: solver
         character(kind=c_char), intent(in) :: name(*)
         real(c_double), intent(inout) :: value
      end function
      type(c_ptr) function rimini_solver_stop_reason(solver) bind(c)
         import
         type(c_ptr), value :: solver
      end function
      type(c_ptr) function rimini_solver_message(solver) bind(c)
         import
         type(c_ptr), value :: solver
      end function
      type(c_ptr) function rimini_solver_algorithm(solver) bind(c)
         import
         type(c_ptr), value :: solver
      end function
      integer(c_int32_t) function rimini_solver_bound(solver, iteration, bound) bind(c)
         import
         type(c_ptr), value :: solver
         integer(c_int64_t), value :: iteration
         real(c_double), intent(inout) :: bound
      end function
      integer(c_int32_t) function rimini_solver_set_observer(solver, observer, user) bind(c)
         import
         type(c_ptr), value :: solver, user
         type(c_funptr), value :: observer
      end function
      subroutine rimini_solver_request_stop(solver) bind(c)
         import
         type(c_ptr), value :: solver
      end subroutine
      integer(c_int64_t) function rimini_solver_history(solver, name, values, capacity) bind(c)
         import
         type(c_ptr), value :: solver, values
         character(kind=c_char), intent(in) :: name(*)
         integer(c_int64_t), value :: capacity
      end function
      integer(c_int32_t) function rimini_solver_set_checkpoint(solver, path, seconds) bind(c)
         import
         type(c_ptr), value :: solver, path
         real(c_double), value :: seconds
      end function
      integer(c_int32_t) function rimini_solver_start(solver, x, size) bind(c)
         import
         type(c_ptr), value :: solver, x
         integer(c_int64_t), value :: size
      end function
      integer(c_int32_t) function rimini_solver_step(solver, x, size) bind(c)
         import
         type(c_ptr), value :: solver, x
         integer(c_int64_t), value :: size
      end function
      integer(c_int32_t) function rimini_problem_create_reverse(manifold, options, out) bind(c)
         import
         type(c_ptr), value :: manifold
         character(kind=c_char), intent(in) :: options(*)
         type(c_ptr), intent(out) :: out
      end function
      integer(c_int32_t) function rimini_solver_ask(solver, request, x, size) bind(c)
         import
         type(c_ptr), value :: solver, x
         integer(c_int32_t), intent(inout) :: request
         integer(c_int64_t), value :: size
      end function
      integer(c_int32_t) function rimini_solver_direction(solver, v, size) bind(c)
         import
         type(c_ptr), value :: solver, v
         integer(c_int64_t), value :: size
      end function
      integer(c_int32_t) function rimini_solver_tell(solver, status, cost, values, size) bind(c)
         import
         type(c_ptr), value :: solver, values
         integer(c_int32_t), value :: status
         real(c_double), value :: cost
         integer(c_int64_t), value :: size
      end function
      integer(c_int32_t) function rimini_problem_set_collectives(problem, collectives) bind(c)
         import
         type(c_ptr), value :: problem
         type(rimini_collectives_table), intent(in) :: collectives
      end function
      integer(c_int32_t) function rimini_problem_set_communicator(problem, communicator) bind(c)
         import
         type(c_ptr), value :: problem
         integer(c_int32_t), value :: communicator
      end function
      integer(c_int32_t) function rimini_flow_integrate(problem, spec, x0, count, times, points) bind(c)
         import
         type(c_ptr), value :: problem, x0, times, points
         character(kind=c_char), intent(in) :: spec(*)
         integer(c_int64_t), value :: count
      end function
      integer(c_int32_t) function rimini_flow_velocities(problem, spec, x0, count, times, points, velocities) bind(c)
         import
         type(c_ptr), value :: problem, x0, times, points, velocities
         character(kind=c_char), intent(in) :: spec(*)
         integer(c_int64_t), value :: count
      end function
      integer(c_int32_t) function rimini_flow_check(solver, options, x0, out) bind(c)
         import
         type(c_ptr), value :: solver, x0
         character(kind=c_char), intent(in) :: options(*)
         type(c_ptr), intent(out) :: out
      end function
      integer(c_int32_t) function rimini_flow_check_at(solver, options, x0, minimizer, out) bind(c)
         import
         type(c_ptr), value :: solver, x0, minimizer
         character(kind=c_char), intent(in) :: options(*)
         type(c_ptr), intent(out) :: out
      end function
      integer(c_int32_t) function rimini_problem_check_gradient(problem, options, x, out) bind(c)
         import
         type(c_ptr), value :: problem, x
         character(kind=c_char), intent(in) :: options(*)
         type(c_ptr), intent(out) :: out
      end function
      integer(c_int32_t) function rimini_problem_check_hessian(problem, options, x, out) bind(c)
         import
         type(c_ptr), value :: problem, x
         character(kind=c_char), intent(in) :: options(*)
         type(c_ptr), intent(out) :: out
      end function
      integer(c_int32_t) function rimini_manifold_check(manifold, options, out) bind(c)
         import
         type(c_ptr), value :: manifold
         character(kind=c_char), intent(in) :: options(*)
         type(c_ptr), intent(out) :: out
      end function
      integer(c_int32_t) function rimini_context_check_plugin(context, path, out) bind(c)
         import
         type(c_ptr), value :: context
         character(kind=c_char), intent(in) :: path(*)
         type(c_ptr), intent(out) :: out
      end function
      subroutine rimini_report_destroy(report) bind(c)
         import
         type(c_ptr), value :: report
      end subroutine
      type(c_ptr) function rimini_report_json(report) bind(c)
         import
         type(c_ptr), value :: report
      end function
      integer(c_int32_t) function rimini_report_get(report, name, value) bind(c)
         import
         type(c_ptr), value :: report
         character(kind=c_char), intent(in) :: name(*)
         real(c_double), intent(inout) :: value
      end function
      type(c_ptr) function rimini_report_text(report, name) bind(c)
         import
         type(c_ptr), value :: report
         character(kind=c_char), intent(in) :: name(*)
      end function
      integer(c_int64_t) function rimini_report_series(report, name, values, capacity) bind(c)
         import
         type(c_ptr), value :: report, values
         character(kind=c_char), intent(in) :: name(*)
         integer(c_int64_t), value :: capacity
      end function
   end interface
end module
