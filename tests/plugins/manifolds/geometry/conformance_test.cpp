// One seeded suite of identities, on every manifold and every instruction set.
#include <cstdlib>

#include "support.hpp"

using namespace harness;

namespace {

std::vector<std::string> listed_examples(const Context& context) {
    const Report list(rimini_context_list, context);
    const std::string json = list.json(), key = "\"example\"";
    std::vector<std::string> examples;
    for (std::size_t at = json.find(key); at != std::string::npos; at = json.find(key, at + 1)) {
        const std::size_t start = json.find('"', at + key.size()) + 1;
        const std::string name = json.substr(start, json.find_first_of("(\"", start) - start);
        if (const char* example = rimini_report_text(list, ("manifolds." + name + ".example").c_str())) {
            examples.emplace_back(example);
        }
    }
    return examples;
}

constexpr const char* further_specs[] = {
    "euclidean(n=1)",
    "sphere(n=1)",
    "sphere(n=2)",
    "sphere(n=3)",
    "sphere(n=37)",
    "complex_sphere(n=1)",
    "hyperbolic(n=1)",
    "hyperbolic(n=19)",
    "poincare_ball(n=1)",
    "poincare_ball(n=11)",
    "positive(n=1)",
    "simplex(n=1)",
    "simplex(n=2)",
    "simplex(n=13)",
    "spd(n=1)",
    "spd(n=9)",
    "spd(n=3, metric=log_euclidean)",
    "spd(n=3, metric=bures_wasserstein)",
    "hpd(n=1)",
    "grassmann(n=3, p=3)",
    "grassmann(n=4, p=1)",
    "grassmann(n=4, p=3)",
    "grassmann(n=7, p=5)",
    "grassmann(n=43, p=4)",
    "complex_grassmann(n=2, p=1)",
    "complex_grassmann(n=3, p=2)",
    "stiefel(n=1, p=1)",
    "stiefel(n=2, p=1)",
    "stiefel(n=4, p=1)",
    "stiefel(n=3, p=2)",
    "stiefel(n=3, p=3)",
    "stiefel(n=7, p=5)",
    "stiefel(n=27, p=3)",
    "complex_stiefel(n=2, p=1)",
    "complex_stiefel(n=2, p=2)",
    "complex_stiefel(n=4, p=3)",
    "rotation(n=1)",
    "rotation(n=2)",
    "rotation(n=4)",
    "rotation(n=9)",
    "unitary(n=1)",
    "unitary(n=5)",
    "oblique(n=2, p=1)",
    "oblique(n=5, p=3)",
    "complex_circle(n=1)",
    "power(euclidean(n=2), 3)",
    "power(positive(n=2), 3)",
    "power(rotation(n=2), 3)",
    "power(rotation(n=3), 3)",
    "power(spd(n=2), 3)",
    "power(hyperbolic(n=2), 1)",
    "product(sphere(n=3))",
    "product(sphere(n=1), grassmann(n=4, p=2), simplex(n=3), unitary(n=2))",
    "product(spd(n=2, metric=bures_wasserstein), poincare_ball(n=2))",
    "power(product(power(spd(n=2), 2), stiefel(n=3, p=2), rotation(n=3)), 2)",
};

// Makes new contexts use one instruction set, for as long as it lives.
class InstructionSet {
public:
    explicit InstructionSet(const char* name) {
        if (const char* earlier = std::getenv(variable)) earlier_ = earlier;
        setenv(variable, name, 1);
    }
    ~InstructionSet() { earlier_.empty() ? unsetenv(variable) : setenv(variable, earlier_.c_str(), 1); }

    static bool is_available() {
        rimini_context* context = nullptr;
        const int32_t status = rimini_context_create(nullptr, &context);
        rimini_context_destroy(context);
        return status == RIMINI_OK;
    }

private:
    static constexpr const char* variable = "RIMINI_ISA";
    std::string earlier_;
};

}  // namespace

TEST_CASE("every manifold passes the conformance suite on every instruction set that the processor has") {
    int seed = 0;
    for (const std::string isa : {"baseline", "avx2", "avx512"}) {
        const InstructionSet choice(isa.c_str());
        if (isa != "baseline" && !InstructionSet::is_available()) continue;
        const Context context;
        std::vector<std::string> specs = listed_examples(context);
        REQUIRE(specs.size() >= 19);
        specs.insert(specs.end(), std::begin(further_specs), std::end(further_specs));
        for (const std::string& spec : specs) {
            const std::string options = "samples=2, seed=" + std::to_string(++seed);
            const Report report(rimini_manifold_check, Manifold(spec, context), options.c_str());
            INFO(spec, " on ", isa, " with ", options, ": ", report.json());
            CHECK(report["passed"] == 1);
        }
    }
}
