! The geometric mean of the matrices diag(k, 1/k) for k = 1 to 4, of which each rank keeps its own.
program mpi_mean
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use mpi
   use rimini
   implicit none
   type(rimini_manifold) :: spd
   type(rimini_problem) :: mean
   type(rimini_result) :: result
   real(dp) :: points(2, 2, 4), x(2, 2)
   integer :: rank, ranks, own, k, error

   call mpi_init(error)
   call mpi_comm_rank(mpi_comm_world, rank, error)
   call mpi_comm_size(mpi_comm_world, ranks, error)
   own = 0
   do k = rank + 1, 4, ranks
      own = own + 1
      points(:, :, own) = reshape([real(k, dp), 0.0_dp, 0.0_dp, 1.0_dp/k], [2, 2])
   end do

   call rimini_create(spd, "spd(n=2)")
   call rimini_create(mean, spd, "frechet_mean")
   call rimini_set_communicator(mean, mpi_comm_world)
   call rimini_set_data(mean, "points", points(:, :, :own))
   call rimini_initial_point(mean, x)
   call rimini_minimize(mean, x, result)
   if (rank == 0) print "(2f9.6)", x(1, 1), x(2, 2) ! 2.213364 0.451801
   call rimini_destroy(mean)
   call rimini_destroy(spd)
   call mpi_finalize(error)
end program
