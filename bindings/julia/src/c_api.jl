# Every function of rimini.h, in its order.

@bind rimini_version()::Cstring
@bind rimini_last_error()::Cstring
@bind rimini_context_create(options::Cstring, out::Ptr{Address})::Int32
@bind rimini_context_destroy(context::Address)::Cvoid
@bind rimini_context_load_plugin(context::Address, path::Cstring)::Int32
@bind rimini_context_register(context::Address, descriptor::Address)::Int32
@bind rimini_context_list(context::Address, out::Ptr{Address})::Int32
@bind rimini_context_set_logger(context::Address, logger::Address, user::Address)::Int32
@bind rimini_manifold_create(context::Address, spec::Cstring, out::Ptr{Address})::Int32
@bind rimini_manifold_destroy(manifold::Address)::Cvoid
@bind rimini_manifold_size(manifold::Address)::Int64
@bind rimini_manifold_get(manifold::Address, name::Cstring, value::Doubles)::Int32
@bind rimini_manifold_random_point(manifold::Address, seed::Int64, x::Doubles)::Int32
@bind rimini_manifold_check_point(manifold::Address, x::Doubles)::Int32
@bind rimini_manifold_project_point(manifold::Address, x::Doubles, y::Doubles)::Int32
@bind rimini_manifold_project_tangent(manifold::Address, x::Doubles, v::Doubles, w::Doubles)::Int32
@bind rimini_manifold_inner(manifold::Address, x::Doubles, u::Doubles, v::Doubles, inner::Doubles)::Int32
@bind rimini_manifold_retract(manifold::Address, x::Doubles, v::Doubles, y::Doubles)::Int32
@bind rimini_manifold_exp(manifold::Address, x::Doubles, v::Doubles, y::Doubles)::Int32
@bind rimini_manifold_log(manifold::Address, x::Doubles, y::Doubles, v::Doubles)::Int32
@bind rimini_manifold_transport(manifold::Address, x::Doubles, y::Doubles, v::Doubles, w::Doubles)::Int32
@bind rimini_manifold_distance(manifold::Address, x::Doubles, y::Doubles, distance::Doubles)::Int32
@bind rimini_manifold_convert_gradient(manifold::Address, x::Doubles, euclidean_gradient::Doubles,
    gradient::Doubles)::Int32
@bind rimini_manifold_convert_hessian(manifold::Address, x::Doubles, euclidean_gradient::Doubles, v::Doubles,
    euclidean_product::Doubles, product::Doubles)::Int32
@bind rimini_problem_create(manifold::Address, objective::Address, user::Address, out::Ptr{Address})::Int32
@bind rimini_problem_create_builtin(manifold::Address, spec::Cstring, out::Ptr{Address})::Int32
@bind rimini_problem_destroy(problem::Address)::Cvoid
@bind rimini_problem_set_dense(problem::Address, name::Cstring, rows::Int64, columns::Int64, values::Doubles)::Int32
@bind rimini_problem_set_sparse(problem::Address, name::Cstring, rows::Int64, columns::Int64, count::Int64,
    row::Ptr{Int64}, column::Ptr{Int64}, values::Doubles)::Int32
@bind rimini_problem_set_gradient(problem::Address, kind::Cstring)::Int32
@bind rimini_problem_set_hessian(problem::Address, hessian::Address, user::Address)::Int32
@bind rimini_problem_set_preconditioner(problem::Address, preconditioner::Address, user::Address)::Int32
@bind rimini_problem_set_penalty(problem::Address, penalty::Address, proximal::Address, user::Address)::Int32
@bind rimini_problem_initial_point(problem::Address, seed::Int64, x::Doubles, size::Int64)::Int32
@bind rimini_problem_evaluate(problem::Address, x::Doubles, size::Int64, cost::Doubles, gradient::Doubles)::Int32
@bind rimini_problem_result_shape(problem::Address, name::Cstring, rows::Ptr{Int64}, columns::Ptr{Int64})::Int32
@bind rimini_problem_result(problem::Address, name::Cstring, x::Doubles, size::Int64, values::Doubles,
    count::Int64)::Int32
@bind rimini_solver_create(problem::Address, spec::Cstring, out::Ptr{Address})::Int32
@bind rimini_solver_destroy(solver::Address)::Cvoid
@bind rimini_solver_set(solver::Address, option::Cstring, value::Float64)::Int32
@bind rimini_solver_set_text(solver::Address, option::Cstring, value::Cstring)::Int32
@bind rimini_solver_run(solver::Address, x::Doubles, size::Int64)::Int32
@bind rimini_solver_get(solver::Address, name::Cstring, value::Doubles)::Int32
@bind rimini_solver_stop_reason(solver::Address)::Cstring
@bind rimini_solver_message(solver::Address)::Cstring
@bind rimini_solver_algorithm(solver::Address)::Cstring
@bind rimini_solver_bound(solver::Address, iteration::Int64, bound::Doubles)::Int32
@bind rimini_solver_set_observer(solver::Address, observer::Address, user::Address)::Int32
@bind rimini_solver_request_stop(solver::Address)::Cvoid
@bind rimini_solver_history(solver::Address, name::Cstring, values::Doubles, capacity::Int64)::Int64
@bind rimini_solver_set_checkpoint(solver::Address, path::Cstring, seconds::Float64)::Int32
@bind rimini_solver_start(solver::Address, x::Doubles, size::Int64)::Int32
@bind rimini_solver_step(solver::Address, x::Doubles, size::Int64)::Int32
@bind rimini_problem_create_reverse(manifold::Address, options::Cstring, out::Ptr{Address})::Int32
@bind rimini_solver_ask(solver::Address, request::Ptr{Int32}, x::Doubles, size::Int64)::Int32
@bind rimini_solver_direction(solver::Address, v::Doubles, size::Int64)::Int32
@bind rimini_solver_tell(solver::Address, status::Int32, cost::Float64, values::Doubles, size::Int64)::Int32
@bind rimini_problem_set_collectives(problem::Address, collectives::Address)::Int32
@bind rimini_problem_set_communicator(problem::Address, communicator::Int32)::Int32
@bind rimini_flow_integrate(problem::Address, spec::Cstring, x0::Doubles, count::Int64, times::Doubles,
    points::Doubles)::Int32
@bind rimini_flow_velocities(problem::Address, spec::Cstring, x0::Doubles, count::Int64, times::Doubles,
    points::Doubles, velocities::Doubles)::Int32
@bind rimini_flow_check(solver::Address, options::Cstring, x0::Doubles, out::Ptr{Address})::Int32
@bind rimini_flow_check_at(solver::Address, options::Cstring, x0::Doubles, minimizer::Doubles, out::Ptr{Address})::Int32
@bind rimini_problem_check_gradient(problem::Address, options::Cstring, x::Doubles, out::Ptr{Address})::Int32
@bind rimini_problem_check_hessian(problem::Address, options::Cstring, x::Doubles, out::Ptr{Address})::Int32
@bind rimini_manifold_check(manifold::Address, options::Cstring, out::Ptr{Address})::Int32
@bind rimini_context_check_plugin(context::Address, path::Cstring, out::Ptr{Address})::Int32
@bind rimini_report_destroy(report::Address)::Cvoid
@bind rimini_report_json(report::Address)::Cstring
@bind rimini_report_get(report::Address, name::Cstring, value::Doubles)::Int32
@bind rimini_report_text(report::Address, name::Cstring)::Cstring
@bind rimini_report_series(report::Address, name::Cstring, values::Doubles, capacity::Int64)::Int64
