#include <rimini/plugin.h>

#include <cstdlib>

#include "scratch.hpp"
#include "support/costs.hpp"

using namespace harness;

namespace {

std::string folder_of(const std::string& oddity) { return ODD_PLUGINS "/" + oddity; }
std::string file_of(const std::string& oddity) { return folder_of(oddity) + "/plugin.so"; }

int32_t create_in(const Context& context, const char* spec) {
    rimini_manifold* manifold = nullptr;
    const int32_t status = rimini_manifold_create(context, spec, &manifold);
    rimini_manifold_destroy(manifold);
    return status;
}

Context context_with(const char* variable, const std::string& value) {
    struct Unset {
        const char* name;
        ~Unset() { unsetenv(name); }
    } const unset{variable};
    setenv(variable, value.c_str(), 1);
    return Context();
}

}  // namespace

TEST_CASE("a plugin with an older or a newer table loads and works") {
    for (const char* oddity : {"shorter", "longer"}) {
        const Context context;
        ok(rimini_context_load_plugin(context, file_of(oddity).c_str()));
        CHECK(rimini_context_load_plugin(context, file_of(oddity).c_str()) == RIMINI_OK);
        const Manifold flat("flat(n=3)", context);
        CHECK(flat["has_exp"] == 0);
        const Problem problem(flat, ramp, nullptr);
        for (const char* name : {"lbfgs", "cg", "bb", "trust_regions", "rnag_c(geometry=approximate)"}) {
            CHECK(difference(Solver(problem, name).run({1, 2, 3}), {0, 0, 0}) < 1e-6);
        }
        rimini_solver* none = nullptr;
        CHECK(refused(rimini_solver_create(problem, "rgd", &none), "exact exp"));
    }
}

TEST_CASE("a file that is no usable plugin gets its own error, and adds nothing") {
    const ScratchFile text("text.so");
    const ScratchFile truncated("truncated.so");
    text.write("This is no library, although it is long enough to have the header of one.\n");
    truncated.write(read_file(file_of("longer")).substr(0, 5000));
    const std::pair<std::string, const char*> cases[] = {{"missing.so", "no such file"},
                                                         {ODD_PLUGINS, "not a regular file"},
                                                         {text.path, "not a shared library"},
                                                         {truncated.path, "truncated"},
                                                         {RIMINI_LIBRARY, "not a Rimini plugin"},
                                                         {file_of("newer"), "version 2"},
                                                         {file_of("incomplete"), "project_tangent"},
                                                         {file_of("duplicate"), "two manifold plugins named sphere"}};
    const Context context;
    for (const auto& [path, cause] : cases) {
        CHECK(refused(rimini_context_load_plugin(context, path.c_str()), cause));
        CHECK(contains(rimini_last_error(), path));
    }
    CHECK(create_in(context, "flat") == RIMINI_ERROR_SPEC);
    CHECK(create_in(context, "sphere(n=3)") == RIMINI_OK);
}

TEST_CASE("a broken file on the path stops nothing, and is named when something is missing") {
    const Context context =
        context_with("RIMINI_PLUGIN_PATH", folder_of("newer") + "::/no/such:" + folder_of("longer"));
    CHECK(create_in(context, "flat") == RIMINI_OK);
    CHECK(refused(create_in(context, "torus"), file_of("newer") + " failed to load"));
    CHECK(refused(create_in(context_with("RIMINI_PLUGIN_PATH", folder_of("duplicate")), "sphere(n=3)"),
                  "two manifold plugins"));
}

TEST_CASE("the working directory is never searched") {
    const ScratchFile here("here.so");
    here.write(read_file(file_of("longer")));
    CHECK(create_in(context_with("RIMINI_PLUGIN_PATH", ":"), "flat") == RIMINI_ERROR_SPEC);
}

TEST_CASE("an unknown instruction set is refused") {
    CHECK_THROWS_WITH(context_with("RIMINI_ISA", "sse9"), doctest::Contains("baseline, avx2 or avx512"));
}

TEST_CASE("a registered plugin that fails without a reason is still named") {
    rimini_algorithm_table table{};
    table.struct_size = sizeof table;
    table.create = [](const rimini_host*, const rimini_options*, const rimini_geometry*, const rimini_function*,
                      void**) { return 0; };
    table.step = [](void*, double*) { return -99; };
    const rimini_descriptor descriptor{
        sizeof descriptor, RIMINI_KIND_ALGORITHM, 0, "mute", nullptr, nullptr, nullptr, &table};
    const Context context;
    ok(rimini_context_register(context, &descriptor));
    CHECK(refused(rimini_context_register(context, &descriptor), "two algorithm plugins"));
    Vector x{1};
    CHECK(refused(
        rimini_solver_run(Solver(Problem(Manifold("euclidean(1)", context), ramp, nullptr), "mute"), x.data(), 1),
        "mute: "));
}

TEST_CASE("an option whose bounds are left at zero has none, and bounds that no value meets are refused") {
    rimini_algorithm_table table{};
    table.struct_size = sizeof table;
    table.create = [](const rimini_host*, const rimini_options*, const rimini_geometry*, const rimini_function*,
                      void**) { return 0; };
    table.step = [](void*, double*) { return RIMINI_NO_PROGRESS; };
    rimini_option option{sizeof option, "rate", RIMINI_OPTION_NUMBER, 0, 1, 0, nullptr, nullptr, nullptr};
    const rimini_descriptor descriptor{
        sizeof descriptor, RIMINI_KIND_ALGORITHM, 1, "idle", nullptr, nullptr, &option, &table};
    const Context context;
    CHECK(refused(rimini_context_register(context, &descriptor), "no value meets"));
    option.minimum = 0;
    ok(rimini_context_register(context, &descriptor));
    const Solver solver(Problem(Manifold("euclidean(1)", context), ramp, nullptr), "idle(rate=-2.5)");
    CHECK(rimini_solver_set(solver, "rate", 1e9) == RIMINI_OK);
}
