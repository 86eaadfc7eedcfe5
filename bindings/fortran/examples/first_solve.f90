! The smallest eigenvalue of a matrix, as the minimum of x'Ax on the sphere.
module eigenvalue_cost
   use, intrinsic :: iso_fortran_env, only: dp => real64
   implicit none
   real(dp), parameter :: a(3, 3) = reshape([2, 1, 0, 1, 2, 1, 0, 1, 2], [3, 3])
contains
   subroutine quotient(x, cost, gradient)
      real(dp), intent(in) :: x(:)
      real(dp), intent(out) :: cost
      real(dp), intent(out), optional :: gradient(:)

      cost = dot_product(x, matmul(a, x))
      if (present(gradient)) gradient = 2*matmul(a, x)
   end subroutine
end module

program first_solve
   use rimini
   use eigenvalue_cost
   implicit none
   real(dp) :: x(3) = [1, 0, 0]
   type(rimini_result) :: result

   call rimini_minimize("sphere(n=3)", quotient, x, result)
   print "(a, f9.6, l2)", "eigenvalue", result%cost, result%converged ! 0.585786 T
end program
