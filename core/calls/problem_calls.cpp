#include <rimini/kit/objective.hpp>

#include "calls/open_problem.hpp"

using namespace rimini::core;
namespace kit = rimini::kit;

namespace {

// The table of the module "mpi", which turns a communicator into collectives.
struct MpiModule {
    Status (*connect)(const rimini_host* host, std::int32_t communicator, rimini_collectives* collectives);
};

template <class Describe>
Status set_data(rimini_problem* problem, const char* name, Index rows, Index columns, const Describe& describe) {
    return api_call([&] {
        const std::shared_ptr<Problem> object = object_of(problem, "problem");
        const Status status = guarded([&] {
            not_null(name, "name");
            if (rows < 0 || columns < 0)
                fail(RIMINI_ERROR_ARGUMENT, name, " cannot have ", rows, " rows and ", columns, " columns");
            rimini_data data{sizeof(rimini_data), rows, columns, 0, nullptr, nullptr, nullptr};
            describe(data);
            object->set_data(name, data);
        });
        if (status < 0) object->note_refusal(name, status);
        return status;
    });
}

// Plugins never see a null array, also where there is nothing in it.
template <class T>
const T* entries(const T* array, Index count, const char* name) {
    static constexpr T nothing{};
    return count > 0 ? not_null(array, name) : &nothing;
}

BuiltinSource& builtin_source(const Problem& problem, const OpenProblem& open) {
    if (problem.builtin() == nullptr) fail(RIMINI_ERROR_UNSUPPORTED, "only a built-in problem has results");
    return static_cast<BuiltinSource&>(open->local_source());
}

}  // namespace

int32_t rimini_problem_create(const rimini_manifold* manifold, rimini_objective objective, void* user,
                              rimini_problem** out) {
    return create_handle(out, [&] {
        UserCost cost;
        cost.objective = {not_null(objective, "objective"), user};
        return std::make_shared<Problem>(object_of(manifold, "manifold"), cost);
    });
}

int32_t rimini_problem_create_builtin(const rimini_manifold* manifold, const char* spec, rimini_problem** out) {
    return create_handle(
        out, [&] { return std::make_shared<Problem>(object_of(manifold, "manifold"), not_null(spec, "spec")); });
}

int32_t rimini_problem_create_reverse(const rimini_manifold* manifold, const char* options, rimini_problem** out) {
    return create_handle(out, [&] {
        const Declarations declared = declare({kit::integer("hessian", "", 0, 1).by_default("0"),
                                               kit::integer("preconditioner", "", 0, 1).by_default("0")});
        const rimini_options given(with_options("reverse communication", options), declared);
        UserCost cost;
        cost.objective.by_request = true;
        cost.hessian.by_request = given.number("hessian") != 0;
        cost.preconditioner.by_request = given.number("preconditioner") != 0;
        return std::make_shared<Problem>(object_of(manifold, "manifold"), cost);
    });
}

void rimini_problem_destroy(rimini_problem* problem) { destroy_handle(problem); }

int32_t rimini_problem_set_dense(rimini_problem* problem, const char* name, int64_t rows, int64_t columns,
                                 const double* values) {
    return set_data(problem, name, rows, columns, [&](rimini_data& data) {
        data.count = kit::checked_size(rows, columns);
        data.values = entries(values, data.count, "values");
    });
}

int32_t rimini_problem_set_sparse(rimini_problem* problem, const char* name, int64_t rows, int64_t columns,
                                  int64_t count, const int64_t* row, const int64_t* column, const double* values) {
    return set_data(problem, name, rows, columns, [&](rimini_data& data) {
        if (count < 0) fail(RIMINI_ERROR_ARGUMENT, name, " cannot have ", count, " entries");
        data.count = kit::checked_size(count, 1);
        data.row = entries(row, count, "row");
        data.column = entries(column, count, "column");
        data.values = entries(values, count, "values");
    });
}

int32_t rimini_problem_set_gradient(rimini_problem* problem, const char* kind) {
    return api_call([&] {
        const Declaration declared(kit::word("kind", "", "euclidean, riemannian, finite_difference").raw);
        const std::string word = declared.read("rimini_problem_set_gradient", lower_case(not_null(kind, "kind"))).text;
        const auto index = std::find(declared.choices.begin(), declared.choices.end(), word) - declared.choices.begin();
        object_of(problem, "problem")->edit_cost("a kind of gradient", [&](UserCost& cost) {
            cost.gradient = static_cast<UserCost::Gradient>(index);
        });
    });
}

int32_t rimini_problem_set_hessian(rimini_problem* problem, rimini_operator hessian, void* user) {
    return api_call([&] {
        object_of(problem, "problem")->edit_cost("a Hessian", [&](UserCost& cost) { cost.hessian = {hessian, user}; });
    });
}

int32_t rimini_problem_set_preconditioner(rimini_problem* problem, rimini_operator preconditioner, void* user) {
    return api_call([&] {
        object_of(problem, "problem")->edit_cost("a preconditioner", [&](UserCost& cost) {
            cost.preconditioner = {preconditioner, user};
        });
    });
}

int32_t rimini_problem_set_penalty(rimini_problem* problem, rimini_penalty penalty, rimini_proximal proximal,
                                   void* user) {
    return api_call([&] {
        if ((penalty == nullptr) != (proximal == nullptr)) {
            fail(RIMINI_ERROR_ARGUMENT, "a penalty needs both its value and its proximal map, and one of them is NULL");
        }
        object_of(problem, "problem")->edit_cost("a penalty", [&](UserCost& cost) {
            cost.penalty = {penalty, user};
            cost.proximal = {proximal, user};
        });
    });
}

int32_t rimini_problem_set_collectives(rimini_problem* problem, const rimini_collectives* collectives) {
    return api_call([&] {
        object_of(problem, "problem")
            ->set_collectives(copy_sized<rimini_collectives>(not_null(collectives, "collectives"), "the collectives"));
    });
}

int32_t rimini_problem_set_communicator(rimini_problem* problem, int32_t communicator) {
    return api_call([&] {
        const std::shared_ptr<Problem> object = object_of(problem, "problem");
        const Context& context = object->manifold().context();
        const auto& mpi = *static_cast<const MpiModule*>(context.find_module("mpi"));
        rimini_collectives collectives{};
        collectives.struct_size = sizeof collectives;
        call_plugin("mpi", [&] { return mpi.connect(&context, communicator, &collectives); });
        const Status status = guarded([&] { object->set_collectives(collectives); });
        if (status < 0) collectives.release(collectives.self);
        return status;
    });
}

int32_t rimini_problem_initial_point(rimini_problem* problem, int64_t seed, double* x, int64_t size) {
    return api_call([&] {
        const std::shared_ptr<Problem> object = object_of(problem, "problem");
        const OpenProblem open(*object, [&] { object->manifold().require_array(x, size, "x"); });
        kit::Point start = open->geometry().point();
        if (open->source().initial_point(seed, start.data())) {
            project_coordinates(open->geometry(), "the problem's initial point", start.data(), start.data());
        } else {
            open->geometry().random_point(seed, start.data());
            if (Ranks* ranks = open->ranks()) ranks->broadcast(0, start.data(), size);
        }
        std::copy_n(start.data(), size, x);
    });
}

int32_t rimini_problem_evaluate(rimini_problem* problem, const double* x, int64_t size, double* cost,
                                double* gradient) {
    return api_call([&] {
        const std::shared_ptr<Problem> object = object_of(problem, "problem");
        const OpenProblem open(*object, [&] {
            object->manifold().require_array(x, size, "x");
            not_null(cost, "cost");
        });
        const kit::Objective objective(open.function());
        const kit::Point at = open.point("x", x);
        kit::Tangent stored = open->geometry().tangent();
        // Ranks need not agree on wanting the gradient, but their sums must have one length.
        const bool with_gradient = gradient != nullptr || open->ranks() != nullptr;
        const double value =
            (with_gradient ? objective.gradient(at, stored) : objective.cost(at)) + objective.penalty(at);
        if (gradient != nullptr) open->geometry().to_ambient(at, stored, gradient);
        *cost = value;
    });
}

int32_t rimini_problem_result_shape(rimini_problem* problem, const char* name, int64_t* rows, int64_t* columns) {
    return api_call([&] {
        const std::shared_ptr<Problem> object = object_of(problem, "problem");
        const OpenProblem open(*object);
        std::tie(*not_null(rows, "rows"), *not_null(columns, "columns")) =
            builtin_source(*object, open).result(not_null(name, "name"), nullptr, nullptr);
    });
}

int32_t rimini_problem_result(rimini_problem* problem, const char* name, const double* x, int64_t size, double* values,
                              int64_t count) {
    return api_call([&] {
        const std::shared_ptr<Problem> object = object_of(problem, "problem");
        object->manifold().require_array(x, size, "x");
        const OpenProblem open(*object);
        BuiltinSource& source = builtin_source(*object, open);
        const auto [rows, columns] = source.result(not_null(name, "name"), nullptr, nullptr);
        if (count != kit::checked_size(rows, columns)) {
            fail(RIMINI_ERROR_ARGUMENT, "the result ", name, " has ", rows, " by ", columns, " numbers, but count is ",
                 count);
        }
        if (count > 0) not_null(values, "values");
        kit::Point at = open->geometry().point();
        import_point(open->geometry(), "x", x, at.data());
        kit::Block result(count);
        source.result(name, at.data(), result.data());
        std::copy_n(result.data(), count, values);
    });
}
