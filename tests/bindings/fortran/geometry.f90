! Manifold operations, the shapes of arrays, plugins and reports.
module geometry_tests
   use, intrinsic :: iso_c_binding, only: c_int32_t, c_ptr
   use support
   implicit none

   character(200) :: logged = ""

   interface
      type(c_ptr) function linked_descriptor(index) bind(c, name="rimini_plugin_v1")
         import
         integer(c_int32_t), value :: index
      end function
   end interface

contains

   subroutine test_geometry(plugin)
      character(*), intent(in) :: plugin

      call sphere_operations_have_their_closed_forms()
      call rotations_are_not_transposed()
      call misshapen_arrays_are_refused()
      call plugins_load_and_log(plugin)
      call check("the version is three numbers", verify(trim(rimini_library_version()), "0123456789.") == 0 .and. &
                 len_trim(rimini_library_version()) >= 5)
   end subroutine

   subroutine sphere_operations_have_their_closed_forms()
      type(rimini_manifold) :: sphere
      type(rimini_report) :: report
      real(dp) :: y(3), v(3), rows(2, 3), number
      integer :: dimension
      logical :: holds

      call rimini_create(sphere, "  Sphere(N = 3)   ")
      call rimini_get(sphere, "dimension", dimension)
      call check("the sphere has dimension 2", dimension == 2)
      call rimini_exp(sphere, e1, pi/2*e2, y)
      call check("a quarter turn", near(y, e2, 1d-15))
      call rimini_log(sphere, e1, e2, v, unique=holds)
      call check("log undoes it", near(v, pi/2*e2, 1d-15) .and. holds)
      call rimini_log(sphere, e3, -e3, v, unique=holds, stat=stat)
      call check("the cut locus is no error", stat == 0 .and. .not. holds .and. abs(norm2(v) - pi) < 1d-15)
      call rimini_transport(sphere, e1, e2, e2 + e3, v)
      call check("transport", near(v, e3 - e1, 1d-15))
      call rimini_distance(sphere, e1, e3, number)
      call check("distance", abs(number - pi/2) < 1d-15)
      call rimini_inner(sphere, e1, e2 + e3, 3*e3, number)
      call check("inner", abs(number - 3) < 1d-15)
      call rimini_retract(sphere, e1, e2, y)
      call check("retract", abs(norm2(y) - 1) < 1d-15 .and. y(2) > 0.7 .and. y(3) == 0)
      call rimini_project_tangent(sphere, e1, weights, v)
      call check("project_tangent", near(v, [0d0, 2d0, 3d0], 1d-15))
      call rimini_convert_gradient(sphere, e2, weights, v)
      call check("convert_gradient", near(v, [1d0, 0d0, 3d0], 1d-15))
      call rimini_convert_hessian(sphere, e1, 2*e1, e2, 4*e2, v)
      call check("convert_hessian", near(v, 2*e2, 1d-15))
      rows = reshape([2, 7, 2, 7, 1, 7], [2, 3])
      call rimini_project_point(sphere, rows(1, :), rows(2, :))
      call check("strided sections are read and written", near(rows(2, :), start, 1d-15))
      call rimini_exp(sphere, rows(1, :), e2, rows(2, :), stat, message)
      call check("a refused call leaves a section as it was", &
                 stat == rimini_error_point .and. near(rows(2, :), start, 1d-15))
      call rimini_random_point(sphere, y, seed=4)
      call rimini_random_point(sphere, v, seed=4)
      holds = all(y == v)
      call rimini_random_point(sphere, v, seed=5)
      call check("the seed decides the point", holds .and. any(y /= v))
      message = "kept"
      call rimini_check_point(sphere, y, stat, message)
      call check("success leaves errmsg alone", stat == 0 .and. message == "kept")
      call rimini_check_manifold(sphere, report)
      call rimini_get(report, "passed", holds)
      call check("the sphere conforms", holds)
      call rimini_destroy(report)
      call rimini_destroy(sphere)
   end subroutine

   function turn(angle)
      real(dp), intent(in) :: angle
      real(dp) :: turn(3, 3)

      turn = reshape([cos(angle), sin(angle), 0d0, -sin(angle), cos(angle), 0d0, e3], [3, 3])
   end function

   subroutine rotations_are_not_transposed()
      type(rimini_manifold) :: rotation
      real(dp) :: y(3, 3), generator(3, 3)

      generator = reshape([e2, -e1, 0*e3], [3, 3])
      call rimini_create(rotation, "rotation(n=3)")
      call rimini_exp(rotation, turn(0.3d0), 0.1d0*matmul(turn(0.3d0), generator), y)
      call check("turns add up", near([y], [turn(0.4d0)], 1d-15))
      call rimini_destroy(rotation)
   end subroutine

   subroutine misshapen_arrays_are_refused()
      type(rimini_manifold) :: stiefel, never_made
      real(dp) :: wide(2, 3), flat(6), short(5)
      complex(dp) :: z(3, 2)
      character(10) :: brief
      character(:), allocatable :: text
      integer :: whole

      call rimini_create(stiefel, "stiefel(n=3, p=2)")
      call rimini_random_point(stiefel, wide, stat=stat, errmsg=message)
      call check_refused("a transposed array", rimini_error_argument, "shape (2, 3), but must have the shape (3, 2)")
      call rimini_random_point(stiefel, short, stat=stat, errmsg=message)
      call check_refused("a short array", rimini_error_argument, "(5)")
      call rimini_random_point(stiefel, z, stat=stat, errmsg=message)
      call check_refused("a complex array", rimini_error_argument, "real arrays")
      call rimini_random_point(stiefel, flat)
      call check("a vector holds any point", abs(sum(flat**2) - 2) < 1d-14)
      call rimini_get(stiefel, "message", text, stat, message)
      call check_refused("a text that is not there", rimini_error_argument, "message")
      call rimini_random_point(never_made, flat, stat=stat, errmsg=brief)
      call check("a message is cut to fit", stat == rimini_error_argument .and. brief == "The handle")
      call rimini_destroy(stiefel)
      call rimini_destroy(stiefel)
      call rimini_random_point(stiefel, flat, stat=stat, errmsg=message)
      call check_refused("a destroyed handle", rimini_error_argument, "empty")
      call rimini_create(stiefel, "spd(n=2)")
      call rimini_get(stiefel, "curvature_min", whole, stat, message)
      call check_refused("a fraction is not rounded", rimini_error_argument, "Ask for a real")
      call rimini_destroy(stiefel)
   end subroutine

   subroutine remember(text)
      character(*), intent(in) :: text

      logged = text
   end subroutine

   subroutine plugins_load_and_log(plugin)
      character(*), intent(in) :: plugin
      type(rimini_context) :: contexts(2)
      type(rimini_manifold) :: plane
      type(rimini_report) :: report
      character(:), allocatable :: text
      real(dp) :: y(2)
      logical :: passed

      call rimini_create(contexts(1), threads=2)
      call rimini_create(plane, "flat_plane", contexts(1), stat, message)
      call check_refused("an unknown manifold", rimini_error_spec, "flat_plane")
      call rimini_load_plugin(contexts(1), plugin)
      call rimini_set_logger(contexts(1), remember)
      call rimini_create(plane, "flat_plane", contexts(1))
      call check("the logger hears the plugin", index(logged, "flat_plane was created") > 0)
      call rimini_check_plugin(contexts(1), plugin, report)
      call rimini_get(report, "passed", passed)
      call check("the plugin conforms", passed)
      call rimini_destroy(report)

      call rimini_create(contexts(2))
      call rimini_register(contexts(2), linked_descriptor(0))
      call rimini_list(contexts(2), report)
      call rimini_get(report, "manifolds.flat_plane.help", text)
      call check("a registered plugin is listed", index(text, 'The "flat" plane') == 1)
      call rimini_json(report, text)
      call check("the listing is JSON", text(1:1) == "{" .and. index(text, '"lbfgs"') > 0)
      call rimini_destroy(report)

      call rimini_destroy(contexts)
      call rimini_exp(plane, [1d0, 2d0], [3d0, 5d0], y)
      call check("a manifold outlives its context", all(y == [4, 7]))
      call rimini_log(plane, [1d0, 2d0], [3d0, 5d0], y, stat=stat, errmsg=message)
      call check_refused("a missing operation", rimini_error_unsupported, "log")
      call rimini_destroy(plane)
   end subroutine
end module
