! Loading, listing and checking plugins.
module rimini_plugins
   use rimini_handles
   implicit none

contains

   subroutine rimini_load_plugin(context, path, stat, errmsg)
      type(rimini_context), intent(in) :: context
      character(*), intent(in) :: path
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call finish(rimini_context_load_plugin(context%handle, c_text(path)), stat, errmsg)
   end subroutine

   subroutine rimini_register(context, descriptor, stat, errmsg)
      type(rimini_context), intent(in) :: context
      type(c_ptr), intent(in) :: descriptor
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call finish(rimini_context_register(context%handle, descriptor), stat, errmsg)
   end subroutine

   subroutine rimini_list(context, report, stat, errmsg)
      type(rimini_context), intent(in) :: context
      type(rimini_report), intent(out) :: report
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call finish(rimini_context_list(context%handle, report%handle), stat, errmsg)
   end subroutine

   subroutine rimini_check_plugin(context, path, report, stat, errmsg)
      type(rimini_context), intent(in) :: context
      character(*), intent(in) :: path
      type(rimini_report), intent(out) :: report
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg

      call finish(rimini_context_check_plugin(context%handle, c_text(path), report%handle), stat, errmsg)
   end subroutine

   subroutine rimini_check_manifold(manifold, report, options, stat, errmsg)
      type(rimini_manifold), intent(in) :: manifold
      type(rimini_report), intent(out) :: report
      character(*), intent(in), optional :: options
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
      character(:), allocatable :: list

      call c_text_or("", options, list)
      call finish(rimini_manifold_check(manifold%handle, list, report%handle), stat, errmsg)
   end subroutine
end module
