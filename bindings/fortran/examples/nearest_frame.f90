! The orthonormal columns nearest to a matrix, from a cost that carries its own data.
module frame_cost
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use rimini
   implicit none

   type, extends(rimini_matrix_cost) :: distance_to
      real(dp), allocatable :: a(:, :)
   contains
      procedure :: evaluate
   end type
contains
   subroutine evaluate(self, x, cost, gradient, status)
      class(distance_to), intent(inout) :: self
      real(dp), intent(in) :: x(:, :)
      real(dp), intent(out) :: cost
      real(dp), intent(out), optional :: gradient(:, :)
      integer, intent(inout) :: status

      cost = sum((x - self%a)**2)/2
      if (present(gradient)) gradient = x - self%a
      status = rimini_ok
   end subroutine
end module

program nearest_frame
   use frame_cost
   implicit none
   type(distance_to) :: cost
   type(rimini_result) :: result
   real(dp) :: x(3, 2) = reshape([1, 0, 0, 0, 1, 0], [3, 2])
   character(300) :: message
   integer :: stat

   allocate (cost%a, source=reshape([real(dp) :: 3, 6, 0, -1, 8, 5], [3, 2]))
   call rimini_minimize("stiefel(n=3, p=2)", cost, x, result, algorithm="cg", gradient_tolerance=1d-10, &
                        stat=stat, errmsg=message)
   if (stat /= 0) print *, trim(message)
   if (stat == 0) print "(6f6.2)", 3*x ! 2 2 -1 -1 2 2
end program
