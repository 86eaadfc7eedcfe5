// Products and powers, and the two powers that have names of their own.
#include <rimini/kit/geometry.hpp>

#include "manifolds/composite/power.hpp"

namespace {

using namespace rimini::manifolds;

struct Parts {
    explicit Parts(const Options& options) {
        for (std::int32_t i = 0; i < options.count("parts"); ++i) {
            owned.push_back(options.host().create_geometry(options.text("parts", i)));
            factors.push_back({owned.back().get(), 1});
        }
    }

    std::vector<Owned<rimini_geometry>> owned;
    std::vector<Factor> factors;
};

struct Product : Parts, Composite<> {
    Product(const Options& options, rimini_manifold_info& info) : Parts(options), Composite(factors, info) {}
};

void* make_copies(const Host& host, const std::string& spec, Index count, rimini_manifold_info& info) {
    Copies copies{host.create_geometry(spec), count};
    const GeometryView part(copies.part.get());
    if (const auto* maker = part.extension<PowerMaker>(PowerMaker::name)) return maker->make(std::move(copies), info);

    const Index size = checked_size(count, part.info().size);
    const bool entrywise = part.name() == "euclidean" || part.name() == "positive";
    if (entrywise && size <= INT32_MAX) copies.merged = host.create_geometry(text(part.name(), "(n=", size, ")"));
    return Power<>::make(std::move(copies), info);
}

void* make_power(const Options& options, rimini_manifold_info& info) {
    return make_copies(options.host(), options.text("part"), options.integer("count"), info);
}

void* make_oblique(const Options& options, rimini_manifold_info& info) {
    return make_copies(options.host(), text("sphere(n=", options.integer("n"), ")"), options.integer("p"), info);
}

void* make_complex_circle(const Options& options, rimini_manifold_info& info) {
    void* power = make_copies(options.host(), "complex_sphere(n=1)", options.integer("n"), info);
    std::swap(info.rows, info.columns);
    return power;
}

}  // namespace

RIMINI_EXPORT(manifold<Product>({"product",
                                 "Several manifolds side by side. A point is theirs, one after another.",
                                 "product(sphere(n=3), euclidean(n=2))",
                                 {spec("parts", "The manifolds, in order.").required().repeated()}}),
              manifold<Power<>, make_power>({"power",
                                             "Copies of one manifold side by side. A point is theirs, one after "
                                             "another.",
                                             "power(sphere(n=3), count=4)",
                                             {spec("part", "The manifold.").required(),
                                              integer("count", "The number of copies.", 1).required()}}),
              manifold<Power<>, make_oblique>({"oblique",
                                               "Matrices of n rows and p columns, each column of length 1.",
                                               "oblique(n=3, p=4)",
                                               {integer("n", "The length of a column.", 1).required(),
                                                integer("p", "The number of columns.", 1).required()}}),
              manifold<Power<>, make_complex_circle>({"complex_circle",
                                                      "Vectors of n complex numbers, each of modulus 1. Flat.",
                                                      "complex_circle(n=3)",
                                                      {integer("n", "The complex numbers in a point.", 1).required()}}))
