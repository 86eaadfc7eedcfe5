! Figures and texts by name, from manifolds, solvers and reports.
module rimini_queries
   use rimini_handles
   implicit none

   type :: rimini_result
      real(dp) :: cost = huge(1.0_dp), gradient_norm = huge(1.0_dp), seconds = 0
      logical :: converged = .false.
      integer(long) :: iterations = 0, cost_evaluations = 0, gradient_evaluations = 0, hessian_evaluations = 0
      character(:), allocatable :: stop_reason, message, algorithm
      real(dp), allocatable :: cost_history(:), gradient_norm_history(:)
   end type

   interface rimini_get
      module procedure get_real, get_int32, get_int64, get_logical, get_text, get_series, get_result
   end interface

contains

   function rimini_library_version() result(version)
      character(16) :: version
      character(:), allocatable :: text

      call copy_text(rimini_version(), text)
      version = text
   end function

   subroutine get_real(object, name, value, stat, errmsg)
      class(rimini_handle), intent(in) :: object
      character(*), intent(in) :: name
      real(dp), intent(inout) :: value
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      select type (object)
      class is (rimini_manifold)
         call finish(rimini_manifold_get(object%handle, c_text(name), value), stat, errmsg)
      class is (rimini_solver)
         call finish(rimini_solver_get(object%handle, c_text(name), value), stat, errmsg)
      class is (rimini_report)
         call finish(rimini_report_get(object%handle, c_text(name), value), stat, errmsg)
      class default
         call fail(rimini_error_argument, "There is no number '"//trim(name)// &
                   "' here. Ask a manifold, a solver or a report.", stat, errmsg)
      end select
   end subroutine

   ! Fails unless the figure is a whole number below `limit` in size, which a conversion could not otherwise survive.
   subroutine get_whole(object, name, limit, number, stat, errmsg)
      use, intrinsic :: ieee_arithmetic, only: ieee_is_finite
      class(rimini_handle), intent(in) :: object
      character(*), intent(in) :: name
      real(dp), intent(in) :: limit
      real(dp), intent(out) :: number
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      character(32) :: digits

      number = 0
      call get_real(object, name, number, stat, errmsg)
      if (failed(stat)) return
      if (ieee_is_finite(number)) then
         if (abs(number) < limit .and. abs(number - aint(number)) <= 0) return
      end if
      write (digits, "(g0)") number
      call fail(rimini_error_argument, "'"//trim(name)//"' is "//trim(digits)// &
                ", which this variable cannot hold. Ask for a real.", stat, errmsg)
   end subroutine

   subroutine get_int32(object, name, value, stat, errmsg)
      class(rimini_handle), intent(in) :: object
      character(*), intent(in) :: name
      integer(c_int32_t), intent(inout) :: value
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      real(dp) :: number

      call get_whole(object, name, 2.0_dp**31, number, stat, errmsg)
      if (.not. failed(stat)) value = int(number, c_int32_t)
   end subroutine

   subroutine get_int64(object, name, value, stat, errmsg)
      class(rimini_handle), intent(in) :: object
      character(*), intent(in) :: name
      integer(long), intent(inout) :: value
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      real(dp) :: number

      call get_whole(object, name, 2.0_dp**63, number, stat, errmsg)
      if (.not. failed(stat)) value = int(number, long)
   end subroutine

   subroutine get_logical(object, name, value, stat, errmsg)
      class(rimini_handle), intent(in) :: object
      character(*), intent(in) :: name
      logical, intent(inout) :: value
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      real(dp) :: number

      call get_whole(object, name, 2.0_dp, number, stat, errmsg)
      if (.not. failed(stat)) value = abs(number) > 0
   end subroutine

   subroutine get_text(object, name, value, stat, errmsg)
      class(rimini_handle), intent(in) :: object
      character(*), intent(in) :: name
      character(:), allocatable, intent(inout) :: value
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      type(c_ptr) :: text

      text = c_null_ptr
      select type (object)
      class is (rimini_solver)
         if (name == "stop_reason") text = rimini_solver_stop_reason(object%handle)
         if (name == "message") text = rimini_solver_message(object%handle)
         if (name == "algorithm") text = rimini_solver_algorithm(object%handle)
      class is (rimini_report)
         text = rimini_report_text(object%handle, c_text(name))
      end select
      if (c_associated(text)) then
         call copy_text(text, value)
         if (present(stat)) stat = 0
      else
         call fail(rimini_error_argument, "There is no text '"//trim(name)//"'. A solver has stop_reason, message "// &
                   "and algorithm; rimini_json shows what a report has.", stat, errmsg)
      end if
   end subroutine

   subroutine rimini_json(report, json)
      type(rimini_report), intent(in) :: report
      character(:), allocatable, intent(out) :: json

      call copy_text(rimini_report_json(report%handle), json)
   end subroutine

   ! A solver's history, or a list in a report.
   subroutine get_series(object, name, value, stat, errmsg)
      class(rimini_handle), intent(in) :: object
      character(*), intent(in) :: name
      real(dp), allocatable, intent(inout) :: value(:)
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      real(dp), allocatable, target :: series(:)
      integer(long) :: count

      if (.not. (same_type_as(object, rimini_solver()) .or. same_type_as(object, rimini_report()))) then
         call fail(rimini_error_argument, "There is no list '"//trim(name)//"' here. Ask a solver or a report.", &
                   stat, errmsg)
         return
      end if
      count = copied(c_null_ptr, 0_long)
      call finish(int(min(count, 0_long), c_int32_t), stat, errmsg)
      if (failed(stat)) return
      allocate (series(count))
      if (count > 0) count = copied(c_loc(series), count)
      call move_alloc(series, value)
   contains
      integer(long) function copied(values, capacity)
         type(c_ptr), intent(in) :: values
         integer(long), intent(in) :: capacity

         if (same_type_as(object, rimini_solver())) then
            copied = rimini_solver_history(object%handle, c_text(name), values, capacity)
         else
            copied = rimini_report_series(object%handle, c_text(name), values, capacity)
         end if
      end function
   end subroutine

   ! What a solver does not have, such as a history that was not asked for, keeps its default or is empty.
   subroutine get_result(solver, result)
      type(rimini_solver), intent(in) :: solver
      type(rimini_result), intent(out) :: result
      integer :: missing

      call clear(result)
      if (.not. c_associated(solver%handle)) return
      call get_real(solver, "cost", result%cost, missing)
      call get_real(solver, "gradient_norm", result%gradient_norm, missing)
      call get_real(solver, "seconds", result%seconds, missing)
      call get_logical(solver, "converged", result%converged, missing)
      call get_int64(solver, "iterations", result%iterations, missing)
      call get_int64(solver, "cost_evaluations", result%cost_evaluations, missing)
      call get_int64(solver, "gradient_evaluations", result%gradient_evaluations, missing)
      call get_int64(solver, "hessian_evaluations", result%hessian_evaluations, missing)
      call get_text(solver, "stop_reason", result%stop_reason, missing)
      call get_text(solver, "message", result%message, missing)
      call get_text(solver, "algorithm", result%algorithm, missing)
      call get_series(solver, "cost", result%cost_history, missing)
      call get_series(solver, "gradient_norm", result%gradient_norm_history, missing)
   end subroutine

   ! Allocates every component, so that a result can be printed after a refused call too.
   subroutine clear(result)
      type(rimini_result), intent(out) :: result

      result%stop_reason = ""
      result%message = ""
      result%algorithm = ""
      allocate (result%cost_history(0), result%gradient_norm_history(0))
   end subroutine

   subroutine rimini_bound(solver, iteration, bound, stat, errmsg)
      type(rimini_solver), intent(in) :: solver
      integer, intent(in) :: iteration
      real(dp), intent(inout) :: bound
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call finish(rimini_solver_bound(solver%handle, int(iteration, long), bound), stat, errmsg)
   end subroutine
end module
