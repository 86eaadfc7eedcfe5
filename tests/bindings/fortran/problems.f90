! Built-in problems, shards, derivative checks and flows.
module problem_tests
   use support
   implicit none

   ! One of two ranks that hold the same data.
   type, extends(rimini_collectives) :: twin
      integer :: rounds = 0, status = rimini_ok
   contains
      procedure :: sum => add_twin
   end type

contains

   subroutine test_problems()
      call sparse_indices_count_from_one()
      call weights_and_shards_reach_the_mean()
      call derivative_checks_tell_right_from_wrong()
      call flows_follow_their_closed_forms()
   end subroutine

   subroutine sparse_indices_count_from_one()
      type(rimini_problem) :: problem
      type(rimini_result) :: result
      real(dp) :: x(3, 2)
      real(dp), allocatable :: eigenvalues(:), eigenvectors(:, :)

      call create_builtin(problem, "grassmann(n=3, p=2)", "rayleigh")
      call rimini_set_data(problem, "matrix", 3, 3, [1, 2, 1, 2, 3], [1, 1, 2, 2, 3], [2d0, 1d0, 1d0, 2d0, 5d0])
      call rimini_set_data(problem, "matrix", 3, 3, [1, 0], [1, 1], [1d0, 1d0], stat, message)
      call check_refused("index 0", rimini_error_argument, "entry 2 is at (0, 1)")
      call rimini_set_data(problem, "matrix", 3, 3, [1], [1, 1], [1d0, 1d0], stat, message)
      call check_refused("too few indices", rimini_error_argument, "row has the shape (1)")
      call rimini_initial_point(problem, x, seed=1)
      call rimini_minimize(problem, x, result)
      call rimini_get(problem, "eigenvalues", x, eigenvalues)
      call rimini_get(problem, "eigenvectors", x, eigenvectors)
      call check("the eigenvalues", near(eigenvalues, [5d0, 3d0], 1d-12))
      call check("the eigenvectors", all(shape(eigenvectors) == [3, 2]) .and. near(abs(eigenvectors(:, 1)), e3, 1d-7))
      call rimini_get(problem, "eigenvalue", x, eigenvalues, stat)
      call check("an unknown result leaves the array", stat < 0 .and. size(eigenvalues) == 2)
      call rimini_destroy(problem)
   end subroutine

   subroutine add_twin(self, values, status)
      class(twin), intent(inout) :: self
      real(dp), intent(inout) :: values(:)
      integer, intent(inout) :: status

      self%rounds = self%rounds + 1
      values = 2*values
      status = self%status
   end subroutine

   subroutine weights_and_shards_reach_the_mean()
      type(rimini_problem) :: problem
      type(rimini_result) :: result
      type(twin), target :: ranks
      real(dp) :: x(3), cost, gradient(3)

      call create_builtin(problem, "sphere(n=3)", "frechet_mean")
      call rimini_set_collectives(problem, ranks, 2, 2, stat, message)
      call check_refused("a rank out of range", rimini_error_argument, "rank")
      call rimini_set_collectives(problem, ranks, 0, 1)
      call rimini_set_data(problem, "points", reshape([e1, e2], [3, 2]))
      call rimini_set_data(problem, "weights", [2d0, 1d0])
      ranks%status = -1
      x = start
      call rimini_minimize(problem, x, result, stat=stat)
      call check("a failed sum is an error", stat < 0 .and. ranks%rounds > 0)
      call rimini_destroy(problem)

      call create_builtin(problem, "sphere(n=3)", "frechet_mean")
      call rimini_set_data(problem, "points", reshape([e1, e2], [3, 2]))
      call rimini_set_data(problem, "weights", [2d0, 1d0])
      call rimini_evaluate(problem, e1, cost, gradient)
      call check("cost and gradient", near([cost, gradient], [pi**2/24, -pi/6*e2], 1d-15))
      call rimini_minimize(problem, x, result)
      call check("a weighted mean", near(x, [cos(pi/6), sin(pi/6), 0d0], 1d-7))
      call rimini_set_communicator(problem, 0, stat)
      call check("a communicator is refused without MPI", stat < 0)
      call rimini_destroy(problem)
   end subroutine

   subroutine doubled_gradient(x, cost, gradient)
      real(dp), intent(in) :: x(:)
      real(dp), intent(out) :: cost
      real(dp), intent(out), optional :: gradient(:)

      call quadratic(x, cost, gradient)
      if (present(gradient)) gradient = 2*gradient
   end subroutine

   logical function verdict(report, name)
      type(rimini_report), intent(inout) :: report
      character(*), intent(in) :: name

      verdict = .false.
      call rimini_get(report, name, verdict)
      call rimini_destroy(report)
   end function

   subroutine derivative_checks_tell_right_from_wrong()
      type(rimini_manifold) :: sphere
      type(rimini_problem) :: right, wrong
      type(rimini_report) :: report

      call create_quadratic(right)
      call rimini_check_gradient(right, report)
      call check("a right gradient passes", verdict(report, "passed"))
      call rimini_check_hessian(right, start, report)
      call check("a right Hessian passes", verdict(report, "passed"))
      call rimini_create(sphere, "sphere(n=3)")
      call rimini_create(wrong, sphere, doubled_gradient, start, hessian=quadratic_hessian)
      call rimini_check_gradient(wrong, start, report)
      call check("a wrong gradient fails", .not. verdict(report, "passed"))
      call rimini_check_hessian(wrong, report)
      call check("and so does its Hessian", .not. verdict(report, "passed"))
      call rimini_destroy(right)
      call rimini_destroy(wrong)
      call rimini_destroy(sphere)
   end subroutine

   subroutine flows_follow_their_closed_forms()
      real(dp), parameter :: times(2) = [0.25d0, 1d0]
      type(rimini_manifold) :: space
      type(rimini_problem) :: problem
      type(rimini_solver) :: solver
      type(rimini_report) :: report
      real(dp) :: points(3, 2), velocities(3, 2), bound, later

      call rimini_create(space, "euclidean(n=3)")
      call rimini_create(problem, space, quadratic, start)
      call rimini_integrate(problem, "gradient_flow", start, times, points)
      call check("the gradient flow decays", near(points(:, 2), start*exp(-2*weights), 1d-9))
      call rimini_integrate(problem, "gradient_flow", start, times, points, velocities)
      call check("its velocity", near(velocities(:, 1), -2*weights*start*exp(-weights/2), 1d-9))
      call rimini_integrate(problem, "gradient_flow", start, times(:1), points, stat=stat, errmsg=message)
      call check_refused("one point per time", rimini_error_argument, "(3, 1)")

      call rimini_create(solver, problem, "rnag_c(L=6, diameter=2)")
      call rimini_check_flow(solver, start, report)
      call check("rnag_c follows its flow", verdict(report, "consistent"))
      call rimini_check_flow(solver, start, report, minimizer=0*start)
      call check("with a known minimizer too", verdict(report, "consistent"))
      call rimini_bound(solver, 1000, bound)
      call rimini_bound(solver, 2000, later)
      call check("its bound falls as 1/k**2", abs(bound/later - 4) < 0.05)
      call rimini_destroy(solver)
      call rimini_destroy(problem)
      call rimini_destroy(space)
   end subroutine
end module
