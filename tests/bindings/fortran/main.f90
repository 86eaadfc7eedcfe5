! Usage: test_fortran GROUP [PLUGIN]
program test_fortran
   use support
   use geometry_tests, only: test_geometry
   use solving_tests, only: test_solving
   use problem_tests, only: test_problems
   use trap_tests, only: test_traps
   use plain_tests, only: test_plain
   implicit none
   character(4096) :: group, plugin
   type(rimini_manifold) :: manifold

   call get_command_argument(1, group)
   call get_command_argument(2, plugin)
   select case (group)
   case ("geometry")
      call test_geometry(plugin)
   case ("solving")
      call test_solving()
   case ("problems")
      call test_problems()
   case ("traps")
      call test_traps()
   case ("plain")
      call test_plain()
   case ("no_stat")
      call rimini_create(manifold, "spere(n=3)")
   end select
   print "(i0, a, i0, a)", checks, " checks, ", failures, " failed"
   if (failures > 0 .or. checks == 0) error stop 2
end program
