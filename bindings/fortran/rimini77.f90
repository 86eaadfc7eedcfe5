! Rimini for FORTRAN 77: plain subroutines that need no module, interface or pointer. Compile it after rimini.f90.
!
! STATE   INTEGER STATE(32), which holds a solver from RMOPEN to RMFREE.
! INFO    0: done, and a run that has ended converged. 1: the run ended without converging. Negative: an error.
! MSG     CHARACTER*(*): the error, or why the run ended.

module rimini_77_state
   use, intrinsic :: iso_c_binding, only: dp => c_double
   use rimini
   implicit none

   integer, parameter :: state_length = 32, not_converged = 1
   ! Tells an open STATE from one that was never set, whose contents are arbitrary.
   integer, parameter :: open_mark = 1380535625

contains

   logical function is_open(state, solver, info, msg)
      integer, intent(in) :: state(state_length)
      type(rimini_solver), intent(out) :: solver
      integer, intent(out) :: info
      character(*), intent(out) :: msg

      is_open = state(1) == open_mark
      info = merge(0, rimini_error_state, is_open)
      msg = ""
      if (is_open) solver = transfer(state(2:), solver)
      if (.not. is_open) msg = "STATE is not open. Call RMOPEN first."
   end function

   recursive subroutine open_state(state, manif, algor, level, info, msg)
      integer, intent(out) :: state(state_length), info
      character(*), intent(in) :: manif, algor
      integer, intent(in) :: level
      character(*), intent(out) :: msg
      type(rimini_manifold) :: manifold
      type(rimini_problem) :: problem
      type(rimini_solver) :: solver
      integer, allocatable :: words(:)

      state = 0
      if (level < 0 .or. level > 3) then
         info = rimini_error_argument
         msg = "LEVEL must be 0 (costs), 1 (gradients), 2 (Hessians) or 3 (a preconditioner too)."
         return
      end if
      msg = ""
      call rimini_create(manifold, manif, stat=info, errmsg=msg)
      if (info == 0) call rimini_create_reverse(problem, manifold, &
                                                merge("finite_difference", "euclidean        ", level == 0), &
                                                level >= 2, level == 3, info, msg)
      if (info == 0) call rimini_create(solver, problem, algor, info, msg)
      call rimini_destroy(problem)
      call rimini_destroy(manifold)
      if (info /= 0) return
      words = transfer(solver, state)
      state(:size(words) + 1) = [open_mark, words]
   end subroutine

   recursive subroutine next_request(state, n, x, f, g, ireq, info, msg)
      integer, intent(in) :: state(state_length), n
      real(dp), intent(inout) :: x(n), f, g(n)
      integer, intent(inout) :: ireq, info
      character(*), intent(out) :: msg
      type(rimini_solver) :: solver
      type(rimini_result) :: result
      integer :: answered, answer

      answered = ireq
      answer = 0
      if (answered /= rimini_request_done) answer = info
      ireq = rimini_request_done
      if (.not. is_open(state, solver, info, msg)) return
      select case (answered)
      case (rimini_request_done)
         call rimini_start(solver, x, info, msg)
      case (rimini_request_cost)
         call rimini_tell(solver, f, answer, info, msg)
      case default
         call rimini_tell(solver, f, g, answer, info, msg)
      end select
      if (info == 0) call rimini_ask(solver, ireq, x, info, msg)
      if (info /= 0) return
      if (ireq >= rimini_request_hessian) call rimini_direction(solver, g, info, msg)
      if (ireq /= rimini_request_done) return
      call rimini_get(solver, result)
      f = result%cost
      info = merge(0, not_converged, result%converged)
      msg = result%message
   end subroutine

   subroutine free_state(state)
      integer, intent(inout) :: state(state_length)
      type(rimini_solver) :: solver
      integer :: info
      character :: msg

      if (is_open(state, solver, info, msg)) call rimini_destroy(solver)
      state = 0
   end subroutine
end module

! Minimizes FCN(N, X, F, G, IFLAG) from X. It sets F, and the Euclidean gradient G if IFLAG is 2. It may then set IFLAG
! to -1 where it cannot evaluate, or to -2 to stop.
recursive subroutine rmmin(manif, algor, fcn, n, x, f, info, msg)
   use rimini_77_state
   implicit none
   character(*), intent(in) :: manif, algor
   external :: fcn
   integer, intent(in) :: n
   real(dp), intent(inout) :: x(n), f
   integer, intent(out) :: info
   character(*), intent(out) :: msg
   real(dp), allocatable :: trial(:), g(:)
   real(dp) :: cost
   integer :: state(state_length), ireq, iflag

   call open_state(state, manif, algor, 1, info, msg)
   if (info /= 0) return
   trial = x
   allocate (g(n))
   cost = 0
   ireq = rimini_request_done
   do
      call next_request(state, n, trial, cost, g, ireq, info, msg)
      if (ireq == rimini_request_done) exit
      call mark_unwritten(cost, g)
      iflag = ireq
      call fcn(n, trial, cost, g, iflag)
      if (iflag == -1) info = rimini_cannot_evaluate
      if (iflag == -2) info = rimini_stop
      if (iflag < -2) info = rimini_error_callback
   end do
   if (info >= 0) then
      x = trial
      f = cost
   end if
   call free_state(state)
contains
   ! So that a value that FCN forgets is an error, and not a false convergence.
   subroutine mark_unwritten(value, values)
      use, intrinsic :: iso_c_binding, only: c_int64_t
      real(dp), intent(out) :: value, values(:)

      value = transfer(-1_c_int64_t, value) ! a quiet NaN, made without raising the invalid flag
      values = value
   end subroutine
end subroutine

! Makes a solver for reverse communication. LEVEL is what the caller can supply: 0 costs, 1 also gradients, 2 also
! Hessian products, 3 also a preconditioner.
recursive subroutine rmopen(state, manif, algor, level, info, msg)
   use rimini_77_state
   implicit none
   integer, intent(out) :: state(state_length), info
   character(*), intent(in) :: manif, algor
   integer, intent(in) :: level
   character(*), intent(out) :: msg

   call open_state(state, manif, algor, level, info, msg)
end subroutine

! IREQ = 0 starts a run from X. Then, until IREQ is 0 again, answer and call again. 1: set F at X. 2: set F and G.
! 3 and 4: replace G by its product with the Hessian or the preconditioner at X. In place of an answer, INFO may be set
! to 1 (cannot evaluate here) or 2 (stop).
recursive subroutine rmnext(state, n, x, f, g, ireq, info, msg)
   use rimini_77_state
   implicit none
   integer, intent(in) :: state(state_length), n
   real(dp), intent(inout) :: x(n), f, g(n)
   integer, intent(inout) :: ireq, info
   character(*), intent(out) :: msg

   call next_request(state, n, x, f, g, ireq, info, msg)
end subroutine

! A figure of the latest run, such as 'iterations' or 'gradient_norm'.
subroutine rmget(state, name, value, info, msg)
   use rimini_77_state
   implicit none
   integer, intent(in) :: state(state_length)
   character(*), intent(in) :: name
   real(dp), intent(inout) :: value
   integer, intent(out) :: info
   character(*), intent(out) :: msg
   type(rimini_solver) :: solver

   if (is_open(state, solver, info, msg)) call rimini_get(solver, name, value, info, msg)
end subroutine

! Frees the solver, in the middle of a run too.
subroutine rmfree(state)
   use rimini_77_state
   implicit none
   integer, intent(inout) :: state(state_length)

   call free_state(state)
end subroutine
