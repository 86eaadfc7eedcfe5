// Writing a check as a function that fills in a report.
#pragma once

#include <rimini/kit/objective.hpp>

namespace rimini::kit {

class Findings {
public:
    Findings(const rimini_host* host, rimini_report* report) : host_(host), report_(report) {}

    void number(const std::string& name, double value) const {
        check(host_->report_number(report_, name.c_str(), value));
    }
    void flag(const std::string& name, bool value) const {
        check(host_->report_flag(report_, name.c_str(), value ? 1 : 0));
    }
    void text(const std::string& name, const std::string& value) const {
        check(host_->report_text(report_, name.c_str(), value.c_str()));
    }
    void series(const std::string& name, const std::vector<double>& values) const {
        check(host_->report_series(report_, name.c_str(), static_cast<Index>(values.size()), values.data()));
    }

private:
    const rimini_host* host_;
    rimini_report* report_;
};

template <void (*run)(const Options&, const rimini_subject&, const Findings&)>
Plugin checker(const About& about) {
    static constexpr rimini_check_table table = {
        sizeof(rimini_check_table), [](const rimini_host* host, const rimini_options* options,
                                       const rimini_subject* subject, rimini_report* report) {
            return guarded(host, [&] { run(Options(host, options), *subject, Findings(host, report)); });
        }};
    return {RIMINI_KIND_CHECK, about, &table};
}

}  // namespace rimini::kit
