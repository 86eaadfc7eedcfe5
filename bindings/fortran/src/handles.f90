! The five handles: how they are made and destroyed.
module rimini_handles
   use rimini_base
   implicit none

   ! The parent of every type that a user extends.
   type, abstract :: callback
   end type

   ! What C's `user` points to. A problem shares its own with its solvers, so that they may be destroyed in any order.
   type :: callback_link
      integer :: owners = 1
      type(point_layout) :: layout
      class(callback), pointer :: cost => null(), preconditioner => null(), penalty => null(), observer => null()
      logical :: owns_cost = .false.
   end type

   abstract interface
      subroutine rimini_logger(message)
         character(*), intent(in) :: message
      end subroutine
   end interface

   type :: logger_link
      procedure(rimini_logger), pointer, nopass :: logger => null()
   end type

   type, extends(rimini_handle) :: rimini_context
      type(logger_link), pointer, private :: link => null()
   end type

   type, extends(handle_with_points) :: rimini_manifold
   end type

   type, extends(handle_with_points) :: rimini_problem
      type(callback_link), pointer :: link => null()
   end type

   type, extends(handle_with_points) :: rimini_solver
      type(callback_link), pointer :: link => null(), problem_link => null()
   end type

   type, extends(rimini_handle) :: rimini_report
   end type

   interface rimini_create
      module procedure create_context, create_manifold, create_builtin_problem, create_solver
   end interface

   interface rimini_destroy
      module procedure destroy_context, destroy_manifold, destroy_problem, destroy_solver, destroy_report
   end interface

contains

   subroutine create_context(context, threads, stat, errmsg)
      type(rimini_context), intent(out) :: context
      integer, intent(in), optional :: threads
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      character(32) :: options

      write (options, "('threads=', i0)") value_or(1, threads)
      call finish(rimini_context_create(c_text(options), context%handle), stat, errmsg)
      if (.not. failed(stat)) allocate (context%link)
   end subroutine

   subroutine rimini_set_logger(context, logger, stat, errmsg)
      type(rimini_context), intent(in) :: context
      procedure(rimini_logger), optional :: logger
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      if (present(logger) .and. associated(context%link)) then
         context%link%logger => logger
         call finish(rimini_context_set_logger(context%handle, c_funloc(call_logger), c_loc(context%link)), &
                     stat, errmsg)
      else
         call finish(rimini_context_set_logger(context%handle, c_null_funptr, c_null_ptr), stat, errmsg)
      end if
   end subroutine

   recursive subroutine call_logger(user, message) bind(c, name="")
      type(c_ptr), value :: user, message
      type(logger_link), pointer :: link
      character(:), allocatable :: text

      call c_f_pointer(user, link)
      call copy_text(message, text)
      call link%logger(text)
   end subroutine

   subroutine create_manifold(manifold, spec, context, stat, errmsg)
      type(rimini_manifold), intent(out) :: manifold
      character(*), intent(in) :: spec
      type(rimini_context), intent(in), optional :: context
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      type(rimini_context) :: own

      if (present(context)) then
         call finish(rimini_manifold_create(context%handle, c_text(spec), manifold%handle), stat, errmsg)
      else
         call create_context(own, stat=stat, errmsg=errmsg)
         if (failed(stat)) return
         call finish(rimini_manifold_create(own%handle, c_text(spec), manifold%handle), stat, errmsg)
         call destroy_context(own)
      end if
      if (failed(stat)) return
      manifold%layout = point_layout(rimini_manifold_size(manifold%handle), extent("rows"), extent("columns"), &
                                     extent("slices"), extent("complex") == 1)
   contains
      integer(long) function extent(name)
         character(*), intent(in) :: name
         real(dp) :: number

         number = 0
         extent = 0
         if (rimini_manifold_get(manifold%handle, c_text(name), number) == rimini_ok) extent = int(number, long)
      end function
   end subroutine

   subroutine begin_problem(problem, manifold)
      type(rimini_problem), intent(out) :: problem
      type(rimini_manifold), intent(in) :: manifold

      allocate (problem%link)
      problem%layout = manifold%layout
      problem%link%layout = manifold%layout
   end subroutine

   subroutine create_builtin_problem(problem, manifold, spec, stat, errmsg)
      type(rimini_problem), intent(out) :: problem
      type(rimini_manifold), intent(in) :: manifold
      character(*), intent(in) :: spec
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call begin_problem(problem, manifold)
      call finish(rimini_problem_create_builtin(manifold%handle, c_text(spec), problem%handle), stat, errmsg)
      if (failed(stat)) call destroy_problem(problem)
   end subroutine

   subroutine rimini_create_reverse(problem, manifold, gradient, hessian, preconditioner, stat, errmsg)
      type(rimini_problem), intent(out) :: problem
      type(rimini_manifold), intent(in) :: manifold
      character(*), intent(in), optional :: gradient
      logical, intent(in), optional :: hessian, preconditioner
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      character(32) :: options

      options = "hessian="//merge("1", "0", is_set(hessian))// &
                ",preconditioner="//merge("1", "0", is_set(preconditioner))
      call begin_problem(problem, manifold)
      call finish(rimini_problem_create_reverse(manifold%handle, c_text(options), problem%handle), stat, errmsg)
      call end_problem(problem, gradient, stat, errmsg)
   end subroutine

   ! Says what the gradient is, and leaves no half-made problem behind.
   subroutine end_problem(problem, gradient, stat, errmsg)
      type(rimini_problem), intent(inout) :: problem
      character(*), intent(in), optional :: gradient
      integer, intent(inout), optional :: stat
      character(*), intent(inout), optional :: errmsg

      if (present(gradient) .and. .not. failed(stat)) then
         call finish(rimini_problem_set_gradient(problem%handle, c_text(gradient)), stat, errmsg)
      end if
      if (failed(stat)) call destroy_problem(problem)
   end subroutine

   subroutine create_solver(solver, problem, algorithm, stat, errmsg)
      type(rimini_solver), intent(out) :: solver
      type(rimini_problem), intent(in) :: problem
      character(*), intent(in), optional :: algorithm
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      character(:), allocatable :: spec

      call c_text_or("auto", algorithm, spec)
      call finish(rimini_solver_create(problem%handle, spec, solver%handle), stat, errmsg)
      if (failed(stat)) return
      allocate (solver%link)
      solver%layout = problem%layout
      solver%link%layout = problem%layout
      solver%problem_link => problem%link
      !$omp critical (rimini_owners)
      solver%problem_link%owners = solver%problem_link%owners + 1
      !$omp end critical (rimini_owners)
   end subroutine

   subroutine release(link)
      type(callback_link), pointer, intent(inout) :: link
      integer :: owners

      if (.not. associated(link)) return
      !$omp critical (rimini_owners)
      link%owners = link%owners - 1
      owners = link%owners
      !$omp end critical (rimini_owners)
      if (owners == 0) then
         if (link%owns_cost) deallocate (link%cost)
         deallocate (link)
      end if
      nullify (link)
   end subroutine

   impure elemental subroutine destroy_context(context)
      type(rimini_context), intent(inout) :: context

      ! Manifolds may keep the C context alive, but not the link to the logger.
      if (associated(context%link)) then
         call rimini_set_logger(context)
         deallocate (context%link)
      end if
      call rimini_context_destroy(context%handle)
      context%handle = c_null_ptr
   end subroutine

   impure elemental subroutine destroy_manifold(manifold)
      type(rimini_manifold), intent(inout) :: manifold

      call rimini_manifold_destroy(manifold%handle)
      manifold%handle = c_null_ptr
   end subroutine

   impure elemental subroutine destroy_problem(problem)
      type(rimini_problem), intent(inout) :: problem

      call rimini_problem_destroy(problem%handle)
      problem%handle = c_null_ptr
      call release(problem%link)
   end subroutine

   impure elemental subroutine destroy_solver(solver)
      type(rimini_solver), intent(inout) :: solver

      call rimini_solver_destroy(solver%handle)
      solver%handle = c_null_ptr
      call release(solver%link)
      call release(solver%problem_link)
   end subroutine

   impure elemental subroutine destroy_report(report)
      type(rimini_report), intent(inout) :: report

      call rimini_report_destroy(report%handle)
      report%handle = c_null_ptr
   end subroutine
end module
