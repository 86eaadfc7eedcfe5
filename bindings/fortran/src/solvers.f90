! The calls on a solver that take no point.
module rimini_solvers
   use rimini_handles
   implicit none

   interface rimini_set
      module procedure set_real, set_int32, set_int64, set_logical, set_text
   end interface

   interface rimini_tell
      module procedure tell_cost
   end interface

contains

   subroutine set_real(solver, option, value, stat, errmsg)
      type(rimini_solver), intent(in) :: solver
      character(*), intent(in) :: option
      real(dp), intent(in) :: value
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call finish(rimini_solver_set(solver%handle, c_text(option), value), stat, errmsg)
   end subroutine

   subroutine set_int32(solver, option, value, stat, errmsg)
      type(rimini_solver), intent(in) :: solver
      character(*), intent(in) :: option
      integer(c_int32_t), intent(in) :: value
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call set_real(solver, option, real(value, dp), stat, errmsg)
   end subroutine

   subroutine set_int64(solver, option, value, stat, errmsg)
      type(rimini_solver), intent(in) :: solver
      character(*), intent(in) :: option
      integer(long), intent(in) :: value
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call set_real(solver, option, real(value, dp), stat, errmsg)
   end subroutine

   subroutine set_logical(solver, option, value, stat, errmsg)
      type(rimini_solver), intent(in) :: solver
      character(*), intent(in) :: option
      logical, intent(in) :: value
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call set_real(solver, option, merge(1.0_dp, 0.0_dp, value), stat, errmsg)
   end subroutine

   subroutine set_text(solver, option, value, stat, errmsg)
      type(rimini_solver), intent(in) :: solver
      character(*), intent(in) :: option, value
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call finish(rimini_solver_set_text(solver%handle, c_text(option), c_text(value)), stat, errmsg)
   end subroutine

   ! A solver with the keywords of rimini_minimize. It is left to the caller to destroy, after a failure too.
   subroutine create_with_keywords(solver, problem, &
                                   @KEYWORDS@)
      type(rimini_solver), intent(out) :: solver
      type(rimini_problem), intent(in) :: problem
@KEYWORD_DECLARATIONS@
      call rimini_create(solver, problem, algorithm, stat, errmsg)
      call set_given("gradient_tolerance", gradient_tolerance)
      call set_given("relative_tolerance", relative_tolerance)
      call set_given("cost_target", cost_target)
      call set_given("time_limit", time_limit)
      if (present(max_iterations)) call set_given("max_iterations", real(max_iterations, dp))
      if (present(max_evaluations)) call set_given("max_evaluations", real(max_evaluations, dp))
      if (present(history)) call set_given("history", merge(1.0_dp, 0.0_dp, history))
   contains
      subroutine set_given(option, value)
         character(*), intent(in) :: option
         real(dp), intent(in), optional :: value

         if (present(value) .and. .not. failed(stat)) call set_real(solver, option, value, stat, errmsg)
      end subroutine
   end subroutine

   ! A blank path turns checkpoints off.
   subroutine rimini_set_checkpoint(solver, path, seconds, stat, errmsg)
      type(rimini_solver), intent(in) :: solver
      character(*), intent(in) :: path
      real(dp), intent(in) :: seconds
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      character(kind=c_char), target :: letters(len_trim(path) + 1)

      letters = transfer(c_text(path), letters)
      call finish(rimini_solver_set_checkpoint(solver%handle, merge(c_loc(letters), c_null_ptr, path /= ""), seconds), &
                  stat, errmsg)
   end subroutine

   subroutine rimini_request_stop(solver)
      type(rimini_solver), intent(in) :: solver

      call rimini_solver_request_stop(solver%handle)
   end subroutine

   recursive subroutine tell(solver, cost, values, status, stat, errmsg)
      type(rimini_solver), intent(in) :: solver
      real(dp), intent(in) :: cost
      type(c_ptr), intent(in) :: values
      integer, intent(in), optional :: status
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call finish(rimini_solver_tell(solver%handle, int(value_or(rimini_ok, status), c_int32_t), cost, values, &
                                     solver%layout%doubles), stat, errmsg)
   end subroutine

   recursive subroutine tell_cost(solver, cost, status, stat, errmsg)
      type(rimini_solver), intent(in) :: solver
      real(dp), intent(in) :: cost
      integer, intent(in), optional :: status
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call tell(solver, cost, c_null_ptr, status, stat, errmsg)
   end subroutine
end module
