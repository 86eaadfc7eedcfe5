#include "trajectories.hpp"

#include <nlohmann/json.hpp>

#include <fstream>

namespace reference {
namespace {

std::vector<Case> load() {
    std::ifstream file(TRAJECTORIES_FILE);
    const auto document = nlohmann::json::parse(file);
    std::vector<Case> loaded;
    for (const auto& entry : document.at("cases")) {
        Case& next = loaded.emplace_back();
        entry.at("manifold").get_to(next.manifold);
        entry.at("problem").get_to(next.problem);
        const auto data = entry.at("data").begin();
        next.data_name = data.key();
        for (const Vector& column : data->get<std::vector<Vector>>()) {
            next.data_rows = static_cast<int64_t>(column.size());
            next.data.insert(next.data.end(), column.begin(), column.end());
        }
        entry.at("start").get_to(next.start);
        document.at("steps").get_to(next.steps);
        entry.at("iterates").get_to(next.iterates);
        document.at("times").get_to(next.times);
        entry.at("flows").get_to(next.flows);
    }
    return loaded;
}

}  // namespace

const std::vector<Case>& cases() {
    static const std::vector<Case> loaded = load();
    return loaded;
}

}  // namespace reference
