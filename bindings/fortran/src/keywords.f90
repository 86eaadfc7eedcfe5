      character(*), intent(in), optional :: algorithm
      real(dp), intent(in), optional :: gradient_tolerance, relative_tolerance, cost_target, time_limit
      integer, intent(in), optional :: max_iterations, max_evaluations
      logical, intent(in), optional :: history
      integer, intent(out), optional :: stat
      character(*), intent(inout), optional :: errmsg
