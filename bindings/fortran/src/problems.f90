! The calls on a problem that take no point: data, shards, and checks at a random point.
module rimini_problems
   use rimini_handles
   implicit none

   type, abstract :: rimini_collectives
   contains
      procedure(sum_over_ranks), deferred :: sum
   end type

   abstract interface
      subroutine sum_over_ranks(self, values, status)
         import
         class(rimini_collectives), intent(inout) :: self
         real(dp), intent(inout) :: values(:)
         integer, intent(inout) :: status
      end subroutine
   end interface

   type :: collectives_link
      class(rimini_collectives), pointer :: collectives => null()
   end type

   interface rimini_set_data
      module procedure set_vector, set_sparse_int32, set_sparse_int64
   end interface

   interface rimini_check_gradient
      module procedure check_gradient_anywhere
   end interface

   interface rimini_check_hessian
      module procedure check_hessian_anywhere
   end interface

contains

   subroutine set_vector(problem, name, values, stat, errmsg)
      type(rimini_problem), intent(in) :: problem
      character(*), intent(in) :: name
      real(dp), intent(in), contiguous, target :: values(:)
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call finish(rimini_problem_set_dense(problem%handle, c_text(name), size(values, kind=long), 1_long, &
                                           c_loc(values)), stat, errmsg)
   end subroutine

   subroutine set_sparse_int32(problem, name, rows, columns, row, column, values, stat, errmsg)
      type(rimini_problem), intent(in) :: problem
      character(*), intent(in) :: name
      integer(c_int32_t), intent(in) :: rows, columns, row(:), column(:)
      real(dp), intent(in) :: values(:)
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call set_sparse_int64(problem, name, int(rows, long), int(columns, long), int(row, long), int(column, long), &
                            values, stat, errmsg)
   end subroutine

   subroutine set_sparse_int64(problem, name, rows, columns, row, column, values, stat, errmsg)
      type(rimini_problem), intent(in) :: problem
      character(*), intent(in) :: name
      integer(long), intent(in) :: rows, columns, row(:), column(:)
      real(dp), intent(in), contiguous, target :: values(:)
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      character(200) :: message
      integer(long) :: i

      if (wrong_shape("row", shape(row, long), shape(values, long), stat, errmsg)) return
      if (wrong_shape("column", shape(column, long), shape(values, long), stat, errmsg)) return
      ! Checked here, since the library's message would count from 0.
      do i = 1, size(values, kind=long)
         if (row(i) >= 1 .and. row(i) <= rows .and. column(i) >= 1 .and. column(i) <= columns) cycle
         write (message, "(*(g0))") ": entry ", i, " is at (", row(i), ", ", column(i), "), outside the ", rows, &
            " by ", columns, " matrix. Indices count from 1."
         call fail(rimini_error_argument, trim(name)//trim(message), stat, errmsg)
         return
      end do
      call finish(rimini_problem_set_sparse(problem%handle, c_text(name), rows, columns, size(values, kind=long), &
                                            row - 1, column - 1, c_loc(values)), stat, errmsg)
   end subroutine

   recursive subroutine result_at(problem, name, x, values, stat, errmsg)
      type(rimini_problem), intent(in) :: problem
      character(*), intent(in) :: name
      type(c_ptr), intent(in) :: x
      real(dp), allocatable, intent(inout) :: values(:, :)
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      real(dp), allocatable, target :: matrix(:, :)
      integer(long) :: rows, columns
      integer :: refused

      rows = 0
      columns = 0
      call finish(rimini_problem_result_shape(problem%handle, c_text(name), rows, columns), stat, errmsg)
      if (failed(stat)) return
      allocate (matrix(rows, columns), stat=refused)
      if (refused /= 0) then
         call fail(rimini_error_memory, "There is no memory for the result '"//trim(name)//"'.", stat, errmsg)
         return
      end if
      call finish(rimini_problem_result(problem%handle, c_text(name), x, problem%layout%doubles, c_loc(matrix), &
                                        rows*columns), stat, errmsg)
      if (.not. failed(stat)) call move_alloc(matrix, values)
   end subroutine

   subroutine rimini_set_communicator(problem, communicator, stat, errmsg)
      type(rimini_problem), intent(in) :: problem
      integer, intent(in) :: communicator
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call finish(rimini_problem_set_communicator(problem%handle, int(communicator, c_int32_t)), stat, errmsg)
   end subroutine

   ! Ranks count from 0, as in MPI.
   subroutine rimini_set_collectives(problem, collectives, rank, ranks, stat, errmsg)
      type(rimini_problem), intent(in) :: problem
      class(rimini_collectives), intent(inout), target :: collectives
      integer, intent(in) :: rank, ranks
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      type(collectives_link), pointer :: link
      type(rimini_collectives_table) :: table

      allocate (link)
      link%collectives => collectives
      table%struct_size = c_sizeof(table)
      table%self = c_loc(link)
      table%rank = int(rank, c_int32_t)
      table%ranks = int(ranks, c_int32_t)
      table%sum = c_funloc(call_sum)
      table%release = c_funloc(release_collectives)
      call finish(rimini_problem_set_collectives(problem%handle, table), stat, errmsg)
      if (failed(stat)) deallocate (link)
   end subroutine

   recursive integer(c_int32_t) function call_sum(self, values, count) bind(c, name="")
      type(c_ptr), value :: self
      integer(long), value :: count
      real(dp), intent(inout) :: values(count)
      type(collectives_link), pointer :: link
      integer :: status

      call c_f_pointer(self, link)
      status = rimini_ok
      call link%collectives%sum(values, status)
      call_sum = int(status, c_int32_t)
   end function

   subroutine release_collectives(self) bind(c, name="")
      type(c_ptr), value :: self
      type(collectives_link), pointer :: link

      call c_f_pointer(self, link)
      deallocate (link)
   end subroutine

   recursive subroutine check_derivative(order, problem, x, report, options, stat, errmsg)
      integer, intent(in) :: order
      type(rimini_problem), intent(in) :: problem
      type(c_ptr), intent(in) :: x
      type(rimini_report), intent(out) :: report
      character(*), intent(in), optional :: options
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      character(:), allocatable :: list

      call c_text_or("", options, list)
      if (order == 1) call finish(rimini_problem_check_gradient(problem%handle, list, x, report%handle), stat, errmsg)
      if (order == 2) call finish(rimini_problem_check_hessian(problem%handle, list, x, report%handle), stat, errmsg)
   end subroutine

   recursive subroutine check_gradient_anywhere(problem, report, options, stat, errmsg)
      type(rimini_problem), intent(in) :: problem
      type(rimini_report), intent(out) :: report
      character(*), intent(in), optional :: options
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call check_derivative(1, problem, c_null_ptr, report, options, stat, errmsg)
   end subroutine

   recursive subroutine check_hessian_anywhere(problem, report, options, stat, errmsg)
      type(rimini_problem), intent(in) :: problem
      type(rimini_report), intent(out) :: report
      character(*), intent(in), optional :: options
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call check_derivative(2, problem, c_null_ptr, report, options, stat, errmsg)
   end subroutine
end module
