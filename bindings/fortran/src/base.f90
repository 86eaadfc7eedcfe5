! What every call shares: strings, stat and errmsg, and the shape of a point.
module rimini_base
   use, intrinsic :: iso_c_binding
   use, intrinsic :: iso_fortran_env, only: error_unit
   use rimini_c
   implicit none

   integer, parameter :: dp = c_double, long = c_int64_t

   type :: point_layout
      integer(long) :: doubles = 0, rows = 0, columns = 0, slices = 0
      logical :: is_complex = .false.
   end type

   ! A copy of a handle is the same object, as in MPI: only one of the copies is destroyed.
   type, abstract :: rimini_handle
      type(c_ptr) :: handle = c_null_ptr
   end type

   type, abstract, extends(rimini_handle) :: handle_with_points
      type(point_layout) :: layout
   end type

   interface
      integer(c_size_t) function c_strlen(text) bind(c, name="strlen")
         import
         type(c_ptr), value :: text
      end function
   end interface

contains

   ! Strings come back through arguments, since GNU Fortran keeps the length of a deferred result in static storage.
   subroutine copy_text(address, text)
      type(c_ptr), intent(in) :: address
      character(:), allocatable, intent(out) :: text
      character(kind=c_char), pointer :: letters(:)
      integer :: i

      if (.not. c_associated(address)) then
         text = ""
         return
      end if
      call c_f_pointer(address, letters, [c_strlen(address)])
      allocate (character(size(letters)) :: text)
      do i = 1, size(letters)
         text(i:i) = letters(i)
      end do
   end subroutine

   pure function c_text(text)
      character(*), intent(in) :: text
      character(len_trim(text) + 1, c_char) :: c_text

      c_text = trim(text)//c_null_char
   end function

   subroutine c_text_or(default, text, terminated)
      character(*), intent(in) :: default
      character(*), intent(in), optional :: text
      character(:), allocatable, intent(out) :: terminated

      terminated = c_text(default)
      if (.not. present(text)) return
      if (text /= "") terminated = c_text(text)
   end subroutine

   ! As with ALLOCATE, an error ends the program only if the caller gave no stat.
   subroutine fail(status, message, stat, errmsg)
      integer, intent(in) :: status
      character(*), intent(in) :: message
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      if (present(errmsg)) errmsg = message
      if (present(stat)) then
         stat = status
      else
         write (error_unit, "(2a)") "rimini: ", trim(message)
         flush (error_unit)
         error stop 1
      end if
   end subroutine

   subroutine finish(status, stat, errmsg)
      integer(c_int32_t), intent(in) :: status
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      character(:), allocatable :: message

      if (status < 0) then
         call copy_text(rimini_last_error(), message)
         call fail(int(status), message, stat, errmsg)
      else if (present(stat)) then
         stat = 0
      end if
   end subroutine

   pure logical function failed(stat)
      integer, intent(in), optional :: stat

      failed = .false.
      if (present(stat)) failed = stat /= 0
   end function

   pure logical function is_set(flag)
      logical, intent(in), optional :: flag

      is_set = .false.
      if (present(flag)) is_set = flag
   end function

   pure integer(long) function value_or(default, given)
      integer, intent(in) :: default
      integer, intent(in), optional :: given

      value_or = default
      if (present(given)) value_or = given
   end function

   ! The shape of a point in an array of this rank, whose elements are `width` doubles each.
   pure function point_shape(layout, rank, width) result(extents)
      type(point_layout), intent(in) :: layout
      integer, intent(in) :: rank, width
      integer(long) :: extents(rank)

      select case (rank)
      case (1)
         extents = layout%doubles/width
      case (2)
         extents = [layout%rows, layout%columns*layout%slices]
      case default
         extents = [layout%rows, layout%columns, layout%slices]
      end select
   end function

   ! Fails unless such arrays can hold the points. A real vector holds any point, as the doubles that C sees.
   logical function wrong_type(owner, rank, width, stat, errmsg)
      class(handle_with_points), intent(in) :: owner
      integer, intent(in) :: rank, width
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      wrong_type = .true.
      if (.not. c_associated(owner%handle)) then
         call fail(rimini_error_argument, "The handle is empty. Make it with rimini_create first.", stat, errmsg)
      else if (width == 2 .and. .not. owner%layout%is_complex) then
         call fail(rimini_error_argument, "The manifold's points are real. Use real arrays.", stat, errmsg)
      else if (width == 1 .and. rank > 1 .and. owner%layout%is_complex) then
         call fail(rimini_error_argument, "The manifold's points are complex. Use complex arrays.", stat, errmsg)
      else
         wrong_type = .false.
         if (present(stat)) stat = 0
      end if
   end function

   ! Fails unless the array `name` has the expected shape.
   logical function wrong_shape(name, extents, expected, stat, errmsg)
      character(*), intent(in) :: name
      integer(long), intent(in) :: extents(:), expected(:)
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      character(90) :: found, needed

      if (present(stat)) stat = 0
      wrong_shape = any(extents /= expected)
      if (.not. wrong_shape) return
      write (found, "(*(i0, :, ', '))") extents
      write (needed, "(*(i0, :, ', '))") expected
      call fail(rimini_error_argument, name//" has the shape ("//trim(found)//"), but must have the shape (" &
                //trim(needed)//").", stat, errmsg)
   end function
end module
