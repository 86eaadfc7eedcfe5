! Costs of one's own, with every kind of callback and every way to drive a solver.
module solving_tests
   use support
   implicit none

   real(dp), parameter :: identity(3, 3) = reshape([e1, e2, e3], [3, 3])
   real(dp), parameter :: stack(2, 2, 2) = reshape([2, 1, 1, 2, 1, 0, 0, 3], [2, 2, 2])
   complex(dp), parameter :: phases(2) = [(3, 4), (0, -12)]
   complex(dp), parameter :: unitary(2, 2) = reshape([(0.6d0, 0d0), (0d0, 0.8d0), (0.8d0, 0d0), (0d0, -0.6d0)], [2, 2])

   type, extends(rimini_vector_observer) :: recorder
      real(dp) :: costs(0:200) = 0, norm = 0, x(3) = 0
      integer :: last = -1, stop_at = 200
      type(rimini_solver) :: solver_to_stop
   contains
      procedure :: observe
   end type

   type, extends(rimini_vector_preconditioner) :: halving
      integer :: calls = 0
   contains
      procedure :: apply
   end type

   type, extends(rimini_vector_penalty) :: lasso
      real(dp) :: weight = 1
   contains
      procedure :: evaluate => absolute_sum
      procedure :: proximal => shrink
   end type

contains

   subroutine test_solving()
      call shared_problems_match_c()
      call complex_arrays_and_stacks_keep_their_form()
      call optional_callbacks_are_used()
      call callbacks_can_stop_and_fail()
      call steps_and_reverse_communication_repeat_the_run()
      call checkpoints_continue_a_run()
   end subroutine

   subroutine shared_problems_match_c()
      type(distance_to) :: cost
      type(rimini_problem) :: mean
      type(rimini_result) :: result
      real(dp) :: x(3), frame(3, 2), rotation(3, 3), spd(2, 2)

      x = start
      call rimini_minimize("sphere(n=3)", quadratic, x, result, gradient_tolerance=1d-10)
      call check_matches_c("sphere", [3, 1], result%cost, x)
      call check("the result is filled in", result%converged .and. result%gradient_norm <= 1d-10 .and. &
                 result%algorithm == "lbfgs" .and. result%stop_reason == "gradient_tolerance" .and. &
                 result%gradient_evaluations > result%iterations .and. size(result%cost_history) == 0)
      frame = identity(:, :2)
      allocate (cost%a, source=reshape([real(dp) :: 3, -1, 6, 8, 0, 5], [3, 2], order=[2, 1]))
      call rimini_minimize("stiefel(n=3, p=2)", cost, frame, result, gradient_tolerance=1d-10)
      call check_matches_c("stiefel", shape(frame), result%cost, [frame])
      rotation = identity
      cost%a = reshape([2, -2, 6, 2, 4, -3, -1, 4, 6], [3, 3], order=[2, 1])
      call rimini_minimize("rotation(n=3)", cost, rotation, result, gradient_tolerance=1d-10)
      call check_matches_c("rotation", shape(rotation), result%cost, [rotation])
      spd = identity(:2, :2)
      call create_builtin(mean, "spd(n=2)", "frechet_mean")
      call rimini_set_data(mean, "points", stack)
      call rimini_minimize(mean, spd, result, gradient_tolerance=1d-10)
      call check_matches_c("spd_mean", shape(spd), result%cost, [spd])
      call rimini_destroy(mean)
   end subroutine

   subroutine to_phases(x, cost, gradient)
      complex(dp), intent(in) :: x(:)
      real(dp), intent(out) :: cost
      complex(dp), intent(out), optional :: gradient(:)

      cost = sum(abs(x - phases)**2)/2
      if (present(gradient)) gradient = x - phases
   end subroutine

   subroutine to_unitary(x, cost, gradient)
      complex(dp), intent(in) :: x(:, :)
      real(dp), intent(out) :: cost
      complex(dp), intent(out), optional :: gradient(:, :)

      cost = sum(abs(x - 2*unitary)**2)/2
      if (present(gradient)) gradient = x - 2*unitary
   end subroutine

   subroutine to_stack(x, cost, gradient)
      real(dp), intent(in) :: x(:, :, :)
      real(dp), intent(out) :: cost
      real(dp), intent(out), optional :: gradient(:, :, :)

      cost = sum((x - stack)**2)/2
      if (present(gradient)) gradient = x - stack
   end subroutine

   subroutine complex_arrays_and_stacks_keep_their_form()
      type(rimini_result) :: result
      complex(dp) :: z(2), u(2, 2)
      real(dp) :: x(2, 2, 2)

      z = [1, 0]
      call rimini_minimize("complex_sphere(n=2)", to_phases, z, result, gradient_tolerance=1d-10)
      call check("the nearest complex unit vector", maxval(abs(z - phases/13)) < 1d-9)
      u = identity(:2, :2)
      call rimini_minimize("unitary(n=2)", to_unitary, u, result, gradient_tolerance=1d-10)
      call check("the nearest unitary matrix", maxval(abs(u - unitary)) < 1d-9)
      x = spread(identity(:2, :2), 3, 2)
      call rimini_minimize("power(spd(n=2), 2)", to_stack, x, result, gradient_tolerance=1d-10)
      call check("a stack of matrices", near([x], [stack], 1d-9))
   end subroutine

   subroutine observe(self, iteration, x, cost, gradient_norm, status)
      class(recorder), intent(inout) :: self
      integer, intent(in) :: iteration
      real(dp), intent(in) :: x(:), cost, gradient_norm
      integer, intent(inout) :: status

      self%last = iteration
      self%costs(iteration) = cost
      self%norm = gradient_norm
      self%x = x
      if (iteration == self%stop_at) status = rimini_stop
      call rimini_request_stop(self%solver_to_stop)
   end subroutine

   subroutine apply(self, x, v, product, status)
      class(halving), intent(inout) :: self
      real(dp), intent(in) :: x(:), v(:)
      real(dp), intent(out) :: product(:)
      integer, intent(inout) :: status

      self%calls = self%calls + 1
      product = v/2
      if (abs(dot_product(x, v)) > 1d-8) status = -1
   end subroutine

   subroutine absolute_sum(self, x, value, status)
      class(lasso), intent(inout) :: self
      real(dp), intent(in) :: x(:)
      real(dp), intent(out) :: value
      integer, intent(inout) :: status

      value = self%weight*sum(abs(x))
      status = rimini_ok
   end subroutine

   subroutine shrink(self, x, step, y, status)
      class(lasso), intent(inout) :: self
      real(dp), intent(in) :: x(:), step
      real(dp), intent(out) :: y(:)
      integer, intent(inout) :: status

      y = sign(max(abs(x) - step*self%weight, 0d0), x)
      status = rimini_ok
   end subroutine

   ! Finds the unit vector e1 by a solve of its own, then measures the distance to e1 + (2, -3, 0.5).
   subroutine nested_distance(x, cost, gradient)
      real(dp), intent(in) :: x(:)
      real(dp), intent(out) :: cost
      real(dp), intent(out), optional :: gradient(:)
      type(rimini_result) :: result
      real(dp) :: y(3)

      y = start
      call rimini_minimize("sphere(n=3)", quadratic, y, result, gradient_tolerance=1d-12)
      y = abs(y) + [2d0, -3d0, 0.5d0]
      cost = sum((x - y)**2)/2
      if (present(gradient)) gradient = x - y
   end subroutine

   subroutine optional_callbacks_are_used()
      type(diagonal_form) :: form
      type(halving) :: half
      type(lasso) :: penalty
      type(recorder) :: seen
      type(rimini_result) :: result
      real(dp) :: x(3)

      x = start
      call rimini_minimize("sphere(n=3)", form, x, result, preconditioner=half, observer=seen, history=.true.)
      call check("a Hessian selects trust regions", result%algorithm == "trust_regions" .and. form%products > 0 .and. &
                 half%calls > 0 .and. near(abs(x), e1, 1d-7))
      call check("the observer sees the history", near(seen%costs(:seen%last), result%cost_history, 0d0) .and. &
                 seen%last == result%iterations .and. all(seen%x == x) .and. seen%norm == result%gradient_norm)
      x = start
      call rimini_minimize("sphere(n=3)", quadratic, x, result, hessian=quadratic_hessian)
      call check("a Hessian as a subroutine", result%hessian_evaluations > 0 .and. near(abs(x), e1, 1d-7))
      x = start
      call rimini_minimize("sphere(n=3)", quadratic, x, result, gradient="finite_difference", relative_tolerance=1d-6)
      call check("finite differences", near(abs(x), e1, 1d-5))
      x = 0
      call rimini_minimize("euclidean(n=3)", nested_distance, x, result, penalty=penalty)
      call check("a penalty shrinks, around nested solves", near(x, [2d0, -2d0, 0d0], 1d-6))
   end subroutine

   subroutine callbacks_can_stop_and_fail()
      type(diagonal_form) :: form
      type(recorder), target :: seen
      type(rimini_problem) :: problem
      type(rimini_solver) :: solver
      type(rimini_result) :: result
      real(dp) :: x(3)

      x = start
      seen%stop_at = 2
      call rimini_minimize("sphere(n=3)", quadratic, x, result, observer=seen)
      call check("an observer stops the run", result%stop_reason == "stopped_by_user" .and. result%iterations == 2)
      x = start
      form = diagonal_form(patience=3, status=-1)
      call rimini_minimize("sphere(n=3)", form, x, result, stat=stat, errmsg=message)
      call check("an error leaves a good iterate", stat == rimini_error_callback .and. .not. result%converged .and. &
                 abs(norm2(x) - 1) < 1d-15)
      call rimini_minimize("sphere(n=3)", form, x, result, max_iterations=-1, stat=stat, errmsg=message)
      call check_refused("a keyword out of range", rimini_error_spec, "max_iterations")
      call check("a refused result can be printed", result%message == "" .and. .not. result%converged)

      call create_quadratic(problem)
      call rimini_create(solver, problem)
      call rimini_destroy(problem)
      seen%solver_to_stop = solver
      call rimini_set_observer(solver, seen)
      x = start
      call rimini_run(solver, x, result)
      call check("a stop is requested", result%stop_reason == "stopped_by_user" .and. result%iterations < 2)
      call rimini_destroy(solver)
   end subroutine

   subroutine steps_and_reverse_communication_repeat_the_run()
      type(rimini_manifold) :: sphere
      type(rimini_problem) :: problem
      type(rimini_solver) :: solver
      type(rimini_result) :: result
      real(dp) :: expected(3), x(3), v(3), values(3), cost
      integer :: request, products
      logical :: finished

      call create_quadratic(problem)
      call rimini_create(solver, problem, "trust_regions")
      expected = start
      call rimini_run(solver, expected, result)
      call rimini_start(solver, start)
      finished = .false.
      do while (.not. finished)
         call rimini_step(solver, x, finished)
      end do
      call check("single steps end at the same bits", all(x == expected))
      call rimini_destroy(solver)
      call rimini_destroy(problem)

      call rimini_create(sphere, "sphere(n=3)")
      call rimini_create_reverse(problem, sphere, hessian=.true.)
      call rimini_create(solver, problem, "trust_regions")
      call rimini_start(solver, start)
      products = 0
      do
         call rimini_ask(solver, request, x)
         select case (request)
         case (rimini_request_cost)
            call quadratic(x, cost)
            call rimini_tell(solver, cost)
         case (rimini_request_gradient)
            call quadratic(x, cost, values)
            call rimini_tell(solver, cost, values)
         case (rimini_request_hessian)
            call rimini_direction(solver, v)
            call quadratic_hessian(x, v, values)
            call rimini_tell(solver, values)
            products = products + 1
         case default
            exit
         end select
      end do
      call check("reverse communication ends at the same bits", all(x == expected) .and. products > 0)
      call rimini_destroy(sphere)
      call rimini_destroy(problem)
      call rimini_destroy(solver)
   end subroutine

   subroutine checkpoints_continue_a_run()
      character(40), parameter :: path = "fortran.checkpoint"
      type(rimini_problem) :: problem
      type(rimini_solver) :: solver
      type(rimini_result) :: result
      real(dp) :: whole(3), x(3)
      integer :: unit

      open (newunit=unit, file=path)
      close (unit, status="delete")
      call create_quadratic(problem)
      whole = start
      call rimini_minimize(problem, whole, result, algorithm="rgd(L=10)", max_iterations=8)
      call rimini_create(solver, problem, "rgd(L=10)")
      call rimini_set(solver, "monitor", "estimate")
      call rimini_set(solver, "history", .false.)
      call rimini_set(solver, "max_iterations", 5)
      call rimini_set_checkpoint(solver, path, 60d0)
      x = start
      call rimini_run(solver, x, result)
      call rimini_set(solver, "max_iterations", 8_int64)
      x = e3
      call rimini_run(solver, x, result)
      call check("five saved steps and three more are eight", near(x, whole, 1d-14))
      call rimini_set_checkpoint(solver, "", 60d0)
      x = e3
      call rimini_run(solver, x, result)
      call check("a blank path turns checkpoints off", all(x == e3))
      call rimini_destroy(solver)
      call rimini_destroy(problem)
   end subroutine
end module
