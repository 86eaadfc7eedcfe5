! The one module that programs use.
module rimini
   use rimini_c, only: rimini_ok, rimini_cannot_evaluate, rimini_stop, rimini_error_argument, rimini_error_spec, &
                       rimini_error_point, rimini_error_unsupported, rimini_error_plugin, rimini_error_callback, &
                       rimini_error_numerical, rimini_error_memory, rimini_error_state, rimini_error_busy, &
                       rimini_error_file, rimini_request_done, rimini_request_cost, rimini_request_gradient, &
                       rimini_request_hessian, rimini_request_preconditioner
   use rimini_handles, only: rimini_context, rimini_manifold, rimini_problem, rimini_solver, rimini_report, &
                             rimini_create, rimini_create_reverse, rimini_destroy, rimini_logger, rimini_set_logger
   use rimini_queries, only: rimini_result, rimini_get, rimini_json, rimini_bound, rimini_library_version
   use rimini_plugins, only: rimini_load_plugin, rimini_register, rimini_list, rimini_check_plugin, &
                             rimini_check_manifold
   use rimini_problems, only: rimini_set_data, rimini_collectives, rimini_set_collectives, rimini_set_communicator, &
                              rimini_check_gradient, rimini_check_hessian
   use rimini_solvers, only: rimini_set, rimini_set_checkpoint, rimini_request_stop, rimini_tell
@USE_EVERY_FORM@   implicit none
end module
