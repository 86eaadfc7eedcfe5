! The FORTRAN 77 subroutines, called as such a program calls them: with no interface.
module plain_tests
   use support
   implicit none

   integer :: calls = 0, flag_from = huge(0), flag = 0

contains

   subroutine test_plain()
      call one_call_matches_c()
      call every_request_is_answered()
      call a_state_that_is_not_open_is_refused()
   end subroutine

   subroutine to_frame(n, x, f, g, iflag)
      integer :: n, iflag
      real(dp) :: x(n), f, g(n)
      real(dp), parameter :: a(6) = [3, 6, 0, -1, 8, 5]

      calls = calls + 1
      f = sum((x - a)**2)/2
      if (iflag == 2 .and. flag /= 1) g = x - a
      if (calls >= flag_from) iflag = flag
   end subroutine

   subroutine solve_with_flag(from, value, x, f)
      integer, intent(in) :: from, value
      real(dp), intent(out) :: x(6), f

      calls = 0
      flag_from = from
      flag = value
      x = [e1, e2]
      call rmmin("STIEFEL(N=3,P=2)", "AUTO(GRADIENT_TOLERANCE=1D-10)", to_frame, 6, x, f, stat, message)
   end subroutine

   subroutine one_call_matches_c()
      real(dp) :: x(6), f

      call solve_with_flag(huge(0), 0, x, f)
      call check("RMMIN converges", stat == 0)
      call check_matches_c("stiefel", [3, 2], f, x)
      call solve_with_flag(3, -2, x, f)
      call check("IFLAG = -2 stops", stat == 1 .and. calls == 3 .and. abs(sum(x**2) - 2) < 1d-14)
      call solve_with_flag(1, -1, x, f)
      call check("IFLAG = -1 at the start is an error", stat == rimini_error_callback .and. all(x == [e1, e2]))
      call solve_with_flag(huge(0), 1, x, f)
      call check_refused("an unwritten gradient", rimini_error_callback, "gradient")
      call rmmin("STIEFEL(N=3,P=2)", " ", to_frame, 5, x, f, stat, message)
      call check_refused("a wrong N", rimini_error_argument, "(6)")
   end subroutine

   subroutine every_request_is_answered()
      integer :: state(32), ireq, level, seen(4)
      real(dp) :: x(3), g(3), f, iterations

      do level = 0, 3
         call rmopen(state, "SPHERE(N=3)", "AUTO(RELATIVE_TOLERANCE=1D-6)", level, stat, message)
         x = start
         seen = 0
         ireq = 0
         do
            call rmnext(state, 3, x, f, g, ireq, stat, message)
            if (ireq == 0) exit
            seen(ireq) = 1
            if (ireq <= 2) f = sum(weights*x*x)
            if (ireq == 2) g = 2*weights*x
            if (ireq == 3) g = 2*weights*g
            if (ireq == 4) g = g/2
         end do
         call check("each level converges", stat == 0 .and. near([f, abs(x)], [1d0, e1], 1d-5))
         call check("and asks for what it offers", seen(level + 1) == 1 .and. all(seen(level + 2:) == 0))
         call rmget(state, "iterations", iterations, stat, message)
         call check("RMGET counts", stat == 0 .and. iterations > 1)
         x = start
         call rmnext(state, 3, x, f, g, ireq, stat, message)
         call check("a state can be started again, and freed in mid-run", ireq > 0)
         call rmfree(state)
      end do
   end subroutine

   subroutine a_state_that_is_not_open_is_refused()
      integer :: state(32), ireq
      real(dp) :: x(3), g(3), f

      state = 12345
      ireq = 0
      call rmnext(state, 3, x, f, g, ireq, stat, message)
      call check_refused("arbitrary contents", rimini_error_state, "RMOPEN")
      call rmfree(state)
      call rmopen(state, "SPHERE(N=3)", "LBFSG", 1, stat, message)
      call check_refused("a misspelt algorithm", rimini_error_spec, "lbfgs")
      call rmget(state, "cost", f, stat, message)
      call check_refused("a failed RMOPEN", rimini_error_state, "RMOPEN")
   end subroutine
end module
