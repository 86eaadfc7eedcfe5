#include "calls/report_call.hpp"

using namespace rimini::core;

namespace {

using Kind = rimini_report::Kind;

const rimini_report& entry(const rimini_report* report, const char* name, const char* what,
                           std::initializer_list<Kind> kinds) {
    const rimini_report* node = not_null(report, "report")->find(not_null(name, "name"));
    if (node == nullptr || std::find(kinds.begin(), kinds.end(), node->kind) == kinds.end()) {
        fail(RIMINI_ERROR_ARGUMENT, "the report has no ", what, " named ", name);
    }
    return *node;
}

}  // namespace

void rimini_report_destroy(rimini_report* report) { destroy_handle(report); }

const char* rimini_report_json(const rimini_report* report) {
    return report != nullptr ? report->json.c_str() : nullptr;
}

int32_t rimini_report_get(const rimini_report* report, const char* name, double* value) {
    return api_call([&] {
        *not_null(value, "value") = entry(report, name, "number", {Kind::number, Kind::flag}).numbers[0];
    });
}

const char* rimini_report_text(const rimini_report* report, const char* name) {
    const char* found = nullptr;
    api_call([&] { found = entry(report, name, "text", {Kind::text}).text.c_str(); });
    return found;
}

int64_t rimini_report_series(const rimini_report* report, const char* name, double* values, int64_t capacity) {
    Index count = 0;
    const Status status = api_call([&] {
        const std::vector<double>& numbers = entry(report, name, "list of numbers", {Kind::series}).numbers;
        count = copy_list(
            std::ssize(numbers), [&](Index i) { return numbers[i]; }, values, capacity);
    });
    return status < 0 ? status : count;
}
