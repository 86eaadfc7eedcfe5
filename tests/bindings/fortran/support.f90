! Assertions, the results of the C program, and costs with known minimizers.
module support
   use, intrinsic :: iso_fortran_env, only: dp => real64, int64
   use rimini
   implicit none

   real(dp), parameter :: pi = acos(-1.0_dp), weights(3) = [1, 2, 3], start(3) = [2, 2, 1]/3.0_dp
   real(dp), parameter :: e1(3) = [1, 0, 0], e2(3) = [0, 1, 0], e3(3) = [0, 0, 1]
   integer :: checks = 0, failures = 0, stat = 0
   character(600) :: message = ""

   ! x' diag(weights) x, which answers `status` from its call number `patience` on.
   type, extends(rimini_vector_cost_with_hessian) :: diagonal_form
      integer :: calls = 0, products = 0, patience = huge(0), status = rimini_ok
   contains
      procedure :: evaluate => evaluate_form
      procedure :: hessian => apply_form
   end type

   type, extends(rimini_matrix_cost) :: distance_to
      real(dp), allocatable :: a(:, :)
   contains
      procedure :: evaluate => evaluate_distance
   end type

contains

   subroutine check(fact, holds)
      character(*), intent(in) :: fact
      logical, intent(in) :: holds

      checks = checks + 1
      if (holds) return
      failures = failures + 1
      print "(4a)", "FAILED: ", fact, "; the last message: ", trim(message)
   end subroutine

   ! Of the call that last set the module's stat and message.
   subroutine check_refused(fact, status, words)
      character(*), intent(in) :: fact, words
      integer, intent(in) :: status

      call check(fact, stat == status .and. index(message, words) > 0)
      message = ""
   end subroutine

   pure logical function near(found, expected, tolerance)
      real(dp), intent(in) :: found(:), expected(:), tolerance

      near = size(found) == size(expected)
      if (near) near = all(abs(found - expected) <= tolerance)
   end function

   subroutine check_matches_c(name, extents, cost, x)
      character(*), intent(in) :: name
      integer, intent(in) :: extents(2)
      real(dp), intent(in) :: cost, x(:)
      character(4096) :: line
      character(20) :: label
      real(dp) :: expected(size(x) + 1)
      integer :: unit, c_extents(2)

      call get_environment_variable("RIMINI_C_RESULTS", line)
      open (newunit=unit, file=line, status="old", action="read")
      do
         read (unit, "(a)") line
         if (index(line, name//" ") == 1) exit
      end do
      close (unit)
      read (line, *) label, c_extents, expected
      call check(name//" matches C", all(extents == c_extents) .and. near([cost, x], expected, 1d-9))
   end subroutine

   subroutine quadratic(x, cost, gradient)
      real(dp), intent(in) :: x(:)
      real(dp), intent(out) :: cost
      real(dp), intent(out), optional :: gradient(:)

      cost = sum(weights*x*x)
      if (present(gradient)) gradient = 2*weights*x
   end subroutine

   subroutine quadratic_hessian(x, v, product)
      real(dp), intent(in) :: x(:), v(:)
      real(dp), intent(out) :: product(:)

      product = 2*weights(:size(x))*v
   end subroutine

   subroutine evaluate_form(self, x, cost, gradient, status)
      class(diagonal_form), intent(inout) :: self
      real(dp), intent(in) :: x(:)
      real(dp), intent(out) :: cost
      real(dp), intent(out), optional :: gradient(:)
      integer, intent(inout) :: status

      call quadratic(x, cost, gradient)
      self%calls = self%calls + 1
      if (self%calls >= self%patience) status = self%status
   end subroutine

   subroutine apply_form(self, x, v, product, status)
      class(diagonal_form), intent(inout) :: self
      real(dp), intent(in) :: x(:), v(:)
      real(dp), intent(out) :: product(:)
      integer, intent(inout) :: status

      call quadratic_hessian(x, v, product)
      self%products = self%products + 1
      status = rimini_ok
   end subroutine

   subroutine evaluate_distance(self, x, cost, gradient, status)
      class(distance_to), intent(inout) :: self
      real(dp), intent(in) :: x(:, :)
      real(dp), intent(out) :: cost
      real(dp), intent(out), optional :: gradient(:, :)
      integer, intent(inout) :: status

      cost = sum((x - self%a)**2)/2
      if (present(gradient)) gradient = x - self%a
      status = rimini_ok
   end subroutine

   subroutine create_quadratic(problem)
      type(rimini_problem), intent(out) :: problem
      type(rimini_manifold) :: sphere

      call rimini_create(sphere, "sphere(n=3)")
      call rimini_create(problem, sphere, quadratic, mold=start, hessian=quadratic_hessian)
      call rimini_destroy(sphere)
   end subroutine

   subroutine create_builtin(problem, manifold_spec, spec)
      type(rimini_problem), intent(out) :: problem
      character(*), intent(in) :: manifold_spec, spec
      type(rimini_manifold) :: manifold

      call rimini_create(manifold, manifold_spec)
      call rimini_create(problem, manifold, spec)
      call rimini_destroy(manifold)
   end subroutine
end module
