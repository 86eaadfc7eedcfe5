! The geometric mean of two positive definite matrices, by a built-in problem.
program matrix_mean
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use rimini
   implicit none
   type(rimini_manifold) :: spd
   type(rimini_problem) :: mean
   type(rimini_result) :: result
   real(dp) :: points(2, 2, 2), x(2, 2)

   points(:, :, 1) = reshape([2, 1, 1, 2], [2, 2])
   points(:, :, 2) = reshape([1, 0, 0, 3], [2, 2])
   call rimini_create(spd, "spd(n=2)")
   call rimini_create(mean, spd, "frechet_mean")
   call rimini_set_data(mean, "points", points)
   call rimini_initial_point(mean, x)
   call rimini_minimize(mean, x, result)
   print "(4f8.4)", x ! 1.3887 0.4629 0.4629 2.3146
   call rimini_destroy(mean)
   call rimini_destroy(spd)
end program
