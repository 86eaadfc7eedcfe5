! A host that traps invalid operations, divisions by zero and overflows: any of them in the library ends this program.
module trap_tests
   use, intrinsic :: ieee_exceptions
   use support
   implicit none

   real(dp), parameter :: eye(2, 2) = reshape([1, 0, 0, 1], [2, 2])

contains

   subroutine test_traps()
      logical :: halting(3), raised(3)

      call ieee_get_halting_mode(ieee_usual, halting)
      call check("the traps are on", all(halting))
      call bad_input_is_refused()
      call steps_that_overflow_are_survived()
      call ieee_get_halting_mode(ieee_usual, halting)
      call ieee_get_flag(ieee_usual, raised)
      call check("the traps are still on, and no flag is raised", all(halting) .and. .not. any(raised))
   end subroutine

   subroutine bad_input_is_refused()
      integer(int64), parameter :: infinity = ishft(2047_int64, 52), signalling_nan = infinity + 1
      type(rimini_manifold) :: manifold
      type(rimini_problem) :: mean
      type(rimini_result) :: result
      real(dp) :: bad(5), x(3), y(2, 2)
      integer :: i, whole

      bad = [transfer([-1_int64, infinity, signalling_nan], bad), huge(1d0), 0d0]
      do i = 1, size(bad)
         x = bad(i)
         call rimini_minimize("sphere(n=3)", quadratic, x, result, stat=stat)
         call check("a bad start is refused and kept", &
                    stat < 0 .and. transfer(x(1), 1_int64) == transfer(bad(i), 1_int64))
         call create_builtin(mean, "spd(n=2)", "frechet_mean")
         call rimini_set_data(mean, "points", reshape([bad(i), bad(i), bad(i), bad(i)], [2, 2, 1]), stat)
         call check("bad data is refused", stat < 0)
         call rimini_destroy(mean)
      end do
      x = start
      call rimini_minimize("sphere(n=3)", quadratic, x, result, gradient_tolerance=bad(1), stat=stat)
      call check("a NaN tolerance is refused", stat < 0)
      call rimini_minimize("sphere(n=3)", quadratic, x, result, algorithm="rgd(L=1d999)", stat=stat)
      call check("a number that overflows is refused", stat == rimini_error_spec)
      call rimini_create(manifold, "sphere(n=1d300)", stat=stat)
      call check("a size that overflows is refused", stat < 0)
      call rimini_create(manifold, "spd(n=2)")
      call rimini_exp(manifold, eye, 1d4*eye, y, stat)
      call check("an exponential that overflows is an error", stat == rimini_error_numerical)
      call rimini_get(manifold, "rows", whole)
      call check("the handle still serves", whole == 2)
      call rimini_destroy(manifold)
   end subroutine

   ! tr X - log det X, which is least at the identity. It guards its own arithmetic, as a host with traps must.
   subroutine barrier(x, cost, gradient)
      real(dp), intent(in) :: x(:, :)
      real(dp), intent(out) :: cost
      real(dp), intent(out), optional :: gradient(:, :)
      real(dp) :: determinant

      cost = transfer(-1_int64, cost)
      if (maxval(abs(x)) > 1d100) return
      determinant = x(1, 1)*x(2, 2) - x(1, 2)*x(2, 1)
      if (determinant < 1d-100) return
      cost = x(1, 1) + x(2, 2) - log(determinant)
      if (present(gradient)) gradient = eye - reshape([x(2, 2), -x(1, 2), -x(2, 1), x(1, 1)], [2, 2])/determinant
   end subroutine

   subroutine steps_that_overflow_are_survived()
      character(*), parameter :: searches(4) = [character(13) :: "lbfgs", "cg", "bb", "trust_regions"]
      type(rimini_problem) :: mean
      type(rimini_result) :: result
      real(dp) :: x(2, 2), y(3)
      integer :: i

      do i = 1, size(searches)
         x = reshape([1000, 0, 0, 1], [2, 2])
         call rimini_minimize("spd(n=2)", barrier, x, result, algorithm=searches(i), gradient_tolerance=1d-9)
         call check(trim(searches(i))//" shortens its steps", near([x, result%cost], [eye, 2d0], 1d-8))
         y = e3
         call rimini_minimize("sphere(n=3)", quadratic, y, result, algorithm=searches(i))
         call check(trim(searches(i))//" does not divide by a zero gradient", result%iterations == 0)
      end do
      call create_builtin(mean, "spd(n=2)", "frechet_mean")
      call rimini_set_data(mean, "points", reshape([1d8*eye], [2, 2, 1]))
      x = eye
      call rimini_minimize(mean, x, result, algorithm="rgd(L=1d-6)", stat=stat)
      call check("a fixed step that overflows does not converge", &
                 (stat < 0 .or. result%stop_reason == "stalled") .and. .not. result%converged .and. all(x == eye))
      call rimini_destroy(mean)
   end subroutine
end module
